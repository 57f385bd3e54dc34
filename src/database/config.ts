import { resolve } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { ConfigError } from '../support/errors.js';

/** How to reach one database. */
export interface ConnectionConfig {
  /** A `postgres://` URL. With none, or an empty one, the database is embedded. */
  readonly url?: string | undefined;
  /** The folder of the embedded database. Default: `.railkeep/database`. */
  readonly directory?: string | undefined;
  /** The most connections to hold to a server. Default: 10. */
  readonly poolSize?: number | undefined;
  /** How long to wait for a connection. Default: 10,000. */
  readonly connectionTimeoutMs?: number | undefined;
  /** How long a statement may run on a server; 0 for no limit. Default: 30,000. */
  readonly statementTimeoutMs?: number | undefined;
  /** `false` prepares no statements, for a pooler that cannot keep them. Default: `true`. */
  readonly preparedStatements?: boolean | undefined;
  /** `true` for TLS with a verified certificate, or options for `tls.connect`. Overrides the URL's. */
  readonly ssl?: boolean | ConnectionOptions | undefined;
  /** The URLs of read replicas. */
  readonly replicas?: readonly string[] | undefined;
}

/** The default database, and any others. */
export interface DatabaseConfig extends ConnectionConfig {
  /** Further databases, by name. */
  readonly connections?: Readonly<Record<string, ConnectionConfig>> | undefined;
  /** How many pools to keep for URLs that are chosen at run time. Default: 20. */
  readonly maxTenantPools?: number | undefined;
}

/** A `ConnectionConfig` that has been checked, with its defaults filled in. */
export interface ConnectionSettings {
  readonly url: string | undefined;
  readonly directory: string;
  readonly poolSize: number;
  readonly connectionTimeoutMs: number;
  readonly statementTimeoutMs: number;
  readonly preparedStatements: boolean;
  readonly ssl: ConnectionConfig['ssl'];
}

// Neither Node's timers nor PostgreSQL's settings go higher.
const LARGEST = 2 ** 31 - 1;

export function wholeNumberSetting(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= LARGEST) return value;
  const given = typeof value === 'number' ? value : `a ${typeof value}`;
  throw new ConfigError(
    `The database setting "${name}" must be a whole number from ${least} to ${LARGEST}, but is ${given}.`,
  );
}

export function connectionSettings(config: ConnectionConfig): ConnectionSettings {
  return {
    url: config.url?.trim() || undefined,
    directory: resolve(config.directory || '.railkeep/database'),
    poolSize: wholeNumberSetting('poolSize', config.poolSize ?? 10, 1),
    connectionTimeoutMs: wholeNumberSetting('connectionTimeoutMs', config.connectionTimeoutMs ?? 10_000, 1),
    statementTimeoutMs: wholeNumberSetting('statementTimeoutMs', config.statementTimeoutMs ?? 30_000, 0),
    preparedStatements: config.preparedStatements ?? true,
    ssl: config.ssl,
  };
}
