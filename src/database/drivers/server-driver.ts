import { AsyncResource } from 'node:async_hooks';
import pg from 'pg';
import type { ConnectionSettings } from '../config.js';
import { DatabaseAccessError, type DatabaseError, DatabaseUnavailableError } from '../errors.js';
import type { DatabaseLog } from '../types.js';
import { type Connection, CONNECTION_SETUP, type Driver } from './driver.js';
import { PreparedStatements } from './prepared-statements.js';
import { ServerConnection } from './server-connection.js';
import { describeServer, withoutSslParameters } from './server-url.js';
import { isServerError, reasonOf } from './translate-error.js';

/** A pool of connections to a PostgreSQL server. It connects on first use. */
export class ServerDriver implements Driver {
  readonly embedded = false;
  readonly #pool: pg.Pool;
  readonly #server: string;
  readonly #settings: ConnectionSettings;
  readonly #onLoan = new Set<Connection>();
  readonly #prepared = new WeakMap<pg.ClientBase, PreparedStatements>();

  constructor(url: string, settings: ConnectionSettings, log: DatabaseLog | undefined) {
    this.#server = describeServer(url);
    this.#settings = settings;
    // Bound, or the line would name the request that happened to open the connection.
    const reportLoss = AsyncResource.bind((error: Error) => {
      log?.warn({ database: this.#server, reason: error.message }, 'Lost a connection to the database');
    });
    this.#pool = new pg.Pool({
      connectionString: settings.ssl === undefined ? url : withoutSslParameters(url),
      ssl: settings.ssl,
      max: settings.poolSize,
      connectionTimeoutMillis: settings.connectionTimeoutMs,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      fallback_application_name: 'railkeep',
      // oxlint-disable-next-line typescript/no-misused-promises -- the pool waits for it, whatever its type says
      onConnect: async (client) => {
        // The pool listens only to idle clients, and an error that nobody hears ends the process.
        client.on('error', reportLoss);
        if (settings.preparedStatements) this.#prepared.set(client, new PreparedStatements());
        // Poolers refuse these as start-up parameters.
        await client.query(`${CONNECTION_SETUP} set statement_timeout = ${settings.statementTimeoutMs}`);
      },
    });
    // The client's own listener has logged it, and the pool has discarded the client.
    this.#pool.on('error', () => {});
  }

  async acquire(): Promise<Connection> {
    try {
      const client = await this.#pool.connect();
      return new ServerConnection(client, this.#onLoan, this.#prepared.get(client));
    } catch (error) {
      throw this.#connectionError(error);
    }
  }

  async close(): Promise<void> {
    const ended = this.#pool.end();
    for (const connection of this.#onLoan) connection.release(true);
    await ended;
  }

  #connectionError(cause: unknown): DatabaseError {
    const reason = reasonOf(cause);
    if (reason === 'timeout exceeded when trying to connect') {
      const { poolSize, connectionTimeoutMs } = this.#settings;
      return new DatabaseUnavailableError(
        `No connection to ${this.#server} came free in ${connectionTimeoutMs} ms: all ${poolSize} are in use. ` +
          'Keep transactions short, or raise "poolSize" or "connectionTimeoutMs".',
        { cause },
      );
    }
    const sqlState = isServerError(cause) ? cause.code : undefined;
    const options = { cause, sqlState };
    const failure = `Cannot connect to the database at ${this.#server}: ${reason}.`;
    if (sqlState === '3D000') {
      return new DatabaseAccessError(`${failure} Create it with "createdb", or correct the URL.`, options);
    }
    if (sqlState?.startsWith('28') || sqlState === '42501' || reason.startsWith('SASL')) {
      return new DatabaseAccessError(`${failure} Check the user and password in the URL.`, options);
    }
    return new DatabaseUnavailableError(
      `${failure} Check that PostgreSQL is running, and that the URL and "ssl" are right.`,
      options,
    );
  }
}
