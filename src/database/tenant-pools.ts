import type { ConnectionSettings } from './config.js';
import { DriverDatabase } from './driver-database.js';
import { closedError, type Connection, type Driver } from './drivers/driver.js';
import { describeServer } from './drivers/server-url.js';
import { watchRelease } from './drivers/watch-release.js';
import { loadDriver } from './open-database.js';
import type { Database, DatabaseLog } from './types.js';

interface Pool {
  readonly driver: Promise<Driver>;
  users: number;
}

/** The databases whose URLs are chosen at run time. Each has a pool only while it is among the last used. */
export class TenantPools {
  readonly #settings: ConnectionSettings;
  readonly #limit: number;
  readonly #log: DatabaseLog | undefined;
  /** Least recently used first. */
  readonly #pools = new Map<string, Pool>();
  readonly #closing = new Set<Promise<void>>();
  // A URL gives the same object for as long as anyone holds it, and costs nothing afterwards.
  readonly #databases = new Map<string, WeakRef<Database>>();
  readonly #forgotten = new FinalizationRegistry<string>((url) => {
    if (this.#databases.get(url)?.deref() === undefined) this.#databases.delete(url);
  });
  #closed = false;

  constructor(settings: ConnectionSettings, limit: number, log: DatabaseLog | undefined) {
    this.#settings = settings;
    this.#limit = limit;
    this.#log = log;
  }

  database(url: string): Database {
    const known = this.#databases.get(url)?.deref();
    if (known !== undefined) return known;
    describeServer(url);
    const driver: Driver = {
      embedded: false,
      acquire: () => this.#acquire(url),
      close: async () => {
        this.#databases.delete(url);
        this.#retire(url);
        await Promise.all(this.#closing);
      },
    };
    const database = new DriverDatabase(driver, this.#settings.connectionTimeoutMs);
    this.#databases.set(url, new WeakRef(database));
    this.#forgotten.register(database, url);
    return database;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#pools.keys()].map((url) => this.database(url).close()));
    await Promise.all(this.#closing);
  }

  async #acquire(url: string): Promise<Connection> {
    if (this.#closed) throw closedError();
    const pool = this.#pools.get(url) ?? {
      driver: loadDriver({ ...this.#settings, url }, this.#log),
      users: 0,
    };
    this.#pools.delete(url);
    this.#pools.set(url, pool);
    pool.users++;
    this.#trim();
    const leave = (): void => {
      pool.users--;
      this.#trim();
    };
    try {
      return watchRelease(await (await pool.driver).acquire(), leave);
    } catch (error) {
      leave();
      throw error;
    }
  }

  #trim(): void {
    for (const [url, pool] of this.#pools) {
      if (this.#pools.size <= this.#limit) return;
      if (pool.users === 0) this.#retire(url);
    }
  }

  #retire(url: string): void {
    const pool = this.#pools.get(url);
    if (pool === undefined) return;
    this.#pools.delete(url);
    const closing = pool.driver
      .then((driver) => driver.close())
      .catch((error: unknown) => this.#log?.warn({ err: error }, 'Could not close a database pool'))
      .finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
