import { AsyncResource } from 'node:async_hooks';
import pg from 'pg';
import { andThen } from '../../support/and-then.js';
import type { Awaitable } from '../../support/types.js';
import type { ConnectionSettings } from '../config.js';
import { DatabaseAccessError, type DatabaseError, DatabaseUnavailableError } from '../errors.js';
import type { DatabaseLog } from '../types.js';
import { type Connection, CONNECTION_SETUP, type Driver } from './driver.js';
import { Pool } from './pool.js';
import { PreparedStatements } from './prepared-statements.js';
import { ServerConnection, type ServerSession } from './server-connection.js';
import { describeServer, withoutSslParameters } from './server-url.js';
import { isServerError, reasonOf } from './translate-error.js';

const IDLE_MS = 10_000;
const GOODBYE_MS = 500;

const tooSlow = (): Error => new Error('Connection terminated due to connection timeout');

/** A pool of connections to a PostgreSQL server. It connects on first use. */
export class ServerDriver implements Driver {
  readonly embedded = false;
  readonly #pool: Pool<ServerSession>;
  readonly #url: string;
  readonly #server: string;
  readonly #settings: ConnectionSettings;
  readonly #reportLoss: (error: Error) => void;

  constructor(url: string, settings: ConnectionSettings, log: DatabaseLog | undefined) {
    this.#server = describeServer(url);
    this.#url = settings.ssl === undefined ? url : withoutSslParameters(url);
    this.#settings = settings;
    // Bound, or the line would name the request that happened to open the connection.
    this.#reportLoss = AsyncResource.bind((error: Error) => {
      log?.warn({ database: this.#server, reason: error.message }, 'Lost a connection to the database');
    });
    this.#pool = new Pool({
      size: settings.poolSize,
      waitMs: settings.connectionTimeoutMs,
      idleMs: IDLE_MS,
      open: () => this.#connect().catch((error: unknown) => Promise.reject(this.#connectionError(error))),
      close: ({ client }) => disconnect(client),
      timedOut: (whileOpening) => (whileOpening ? this.#connectionError(tooSlow()) : this.#exhaustedError()),
    });
  }

  acquire(): Awaitable<Connection> {
    return andThen(this.#pool.acquire(), (session) => new ServerConnection(session, this.#pool));
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #connect(): Promise<ServerSession> {
    const { ssl, connectionTimeoutMs, statementTimeoutMs, preparedStatements } = this.#settings;
    const client = new pg.Client({
      connectionString: this.#url,
      ssl,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      fallback_application_name: 'railkeep',
    });
    const session = { client, prepared: preparedStatements ? new PreparedStatements() : undefined };
    // An error that nobody hears ends the process.
    client.on('error', (error) => {
      this.#reportLoss(error);
      this.#pool.discard(session);
    });
    const timer = setTimeout(() => client.connection.stream.destroy(tooSlow()), connectionTimeoutMs);
    try {
      await client.connect();
      // Poolers refuse these as start-up parameters.
      await client.query(`${CONNECTION_SETUP} set statement_timeout = ${statementTimeoutMs}`);
    } catch (error) {
      void disconnect(client);
      throw error;
    } finally {
      clearTimeout(timer);
    }
    return session;
  }

  #exhaustedError(): DatabaseError {
    const { poolSize, connectionTimeoutMs } = this.#settings;
    return new DatabaseUnavailableError(
      `No connection to ${this.#server} came free in ${connectionTimeoutMs} ms: all ${poolSize} are in use. ` +
        'Keep transactions short, or raise "poolSize" or "connectionTimeoutMs".',
    );
  }

  #connectionError(cause: unknown): DatabaseError {
    const reason = reasonOf(cause);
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

/** A server that has gone silent would never answer the goodbye. */
async function disconnect(client: pg.Client): Promise<void> {
  const timer = setTimeout(() => client.connection.stream.destroy(), GOODBYE_MS);
  await client.end();
  clearTimeout(timer);
}
