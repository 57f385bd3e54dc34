import { ConfigError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import {
  type ConnectionConfig,
  connectionSettings,
  type DatabaseConfig,
  wholeNumberSetting,
} from './config.js';
import { isServerUrl } from './drivers/server-url.js';
import { openDatabase, type OpenOptions } from './open-database.js';
import { TenantPools } from './tenant-pools.js';
import type { Database } from './types.js';

const NAME = /^[\w-]+$/;

interface Group {
  readonly primary: Database;
  readonly replicas: Database[];
  turn: number;
}

/** The config of every connection by name, `default` first, each with a folder of its own. */
export function connectionConfigs(config: DatabaseConfig): Map<string, ConnectionConfig> {
  const configs = new Map<string, ConnectionConfig>([['default', config]]);
  const { directory } = connectionSettings(config);
  for (const [name, own] of Object.entries(config.connections ?? {})) {
    if (name === 'default' || !NAME.test(name)) {
      throw new ConfigError(
        'The name of a database connection must be made of letters, digits, "-" and "_", and cannot be ' +
          `"default", which is the one set at the top level of "database". Rename ${shown(name)}.`,
      );
    }
    configs.set(name, { ...own, directory: own.directory || `${directory}-${name}` });
  }
  return configs;
}

/**
 * All of an application's databases. A `target` is `'default'`, the name of a connection, or a
 * `postgres://` URL.
 */
export class Databases {
  readonly #groups = new Map<string, Group>();
  readonly #tenants: TenantPools;

  private constructor(tenants: TenantPools) {
    this.#tenants = tenants;
  }

  /** Opens every configured database, or none. */
  static async open(config: DatabaseConfig, options: OpenOptions = {}): Promise<Databases> {
    const limit = wholeNumberSetting('maxTenantPools', config.maxTenantPools ?? 20, 1);
    const databases = new Databases(new TenantPools(connectionSettings(config), limit, options.log));
    try {
      for (const [name, each] of connectionConfigs(config)) await databases.#add(name, each, options);
    } catch (error) {
      await databases.close();
      throw error;
    }
    return databases;
  }

  /** `default`, then the named connections. */
  get names(): string[] {
    return [...this.#groups.keys()];
  }

  primary(target: string): Database {
    return this.#groups.get(target)?.primary ?? this.#tenant(target);
  }

  /** Each replica in turn, or the primary where there is none. */
  replica(target: string): Database {
    const group = this.#groups.get(target);
    if (group === undefined || group.replicas.length === 0) return this.primary(target);
    group.turn = (group.turn + 1) % group.replicas.length;
    return group.replicas[group.turn]!;
  }

  async close(): Promise<void> {
    const all = [...this.#groups.values()].flatMap((group) => [group.primary, ...group.replicas]);
    await Promise.all([this.#tenants, ...all].map((each) => each.close()));
  }

  async #add(name: string, config: ConnectionConfig, options: OpenOptions): Promise<void> {
    // An unset environment variable means no replica, as it means no URL.
    const urls = (config.replicas ?? []).filter((url) => connectionSettings({ url }).url !== undefined);
    if (urls.length > 0 && connectionSettings(config).url === undefined) {
      throw new ConfigError(`The database "${name}" has replicas but no "url". Give the URL of its primary.`);
    }
    const group: Group = { primary: await openDatabase(config, options), replicas: [], turn: -1 };
    this.#groups.set(name, group);
    for (const url of urls) group.replicas.push(await openDatabase({ ...config, url }, options));
  }

  #tenant(target: string): Database {
    if (isServerUrl(target)) return this.#tenants.database(target);
    throw new ConfigError(
      `There is no database called ${shown(target)}.${suggest(String(target), this.names)} ` +
        'Name one in "database.connections", or give a postgres:// URL.',
    );
  }
}

// What is not a plain name may be a mistyped URL, with a password in it.
function shown(name: string): string {
  return /[:@=]/.test(name) ? '(hidden, as it looks like a URL)' : `"${name}"`;
}
