import type { DatabaseConfig } from '../database/config.js';
import { Databases } from '../database/databases.js';
import type { DatabaseLog } from '../database/types.js';
import { ConfigError } from '../support/errors.js';
import type { AbstractClass } from '../support/types.js';
import { isConnected, setActiveConnection } from './connection.js';
import { MappingError } from './errors.js';
import { useNaming } from './mapping/registry.js';
import { loadForCohort } from './query/load-relations.js';
import { modelTables } from './schema/model-tables.js';

/** The `database` section of an application's configuration. */
export interface RecordConfig extends DatabaseConfig {
  /** `false` names tables in the singular: `user` for `User`. */
  readonly pluralizeTables?: boolean | undefined;
}

/** Options of `connect`. */
export interface ConnectOptions extends RecordConfig {
  /** Classes to check now, so that a mistake in a mapping does not wait for its first use. */
  readonly models?: Iterable<AbstractClass> | undefined;
  /** Where notices and the errors of `afterCommit` callbacks go; standard error unless given. */
  readonly log?: DatabaseLog | undefined;
}

/** The open databases. */
export interface Connection {
  close(): Promise<void>;
}

let isOpening = false;

/**
 * Opens the databases for a script. An application does this itself as it boots.
 *
 * @example
 * const connection = await connect({ url: process.env.DATABASE_URL, models: [User, Link] });
 * console.log(await Link.count());
 * await connection.close();
 */
export async function connect({
  models = [],
  log = standardError,
  ...config
}: ConnectOptions = {}): Promise<Connection> {
  if (isConnected() || isOpening) {
    throw new ConfigError(
      'A database is connected already. Close it first, or name the other one in "connections".',
    );
  }
  useNaming({ pluralizeTables: config.pluralizeTables ?? true });
  checkDatabaseNames([...models], config);
  isOpening = true;
  const databases = await Databases.open(config, { log }).finally(() => (isOpening = false));
  setActiveConnection({
    databases,
    loadRelation: loadForCohort,
    report: (error, during) => log.error({ err: error }, `${during} failed`),
  });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    setActiveConnection(undefined);
    return databases.close();
  };
  return { close: () => (closing ??= close()) };
}

function checkDatabaseNames(models: readonly AbstractClass[], { connections = {} }: DatabaseConfig): void {
  for (const [name, tables] of modelTables(models)) {
    if (name === undefined || name === 'default' || Object.hasOwn(connections, name)) continue;
    throw new MappingError(
      `The class of table "${tables[0]!.name}" is in the database "${name}", which is not configured. ` +
        'Add it to "database.connections".',
    );
  }
}

function print(details: { err?: unknown }, message: string): void {
  console.error(message, ...(details.err === undefined ? [] : [details.err]));
}

const standardError: DatabaseLog = { info: print, warn: print, error: print };
