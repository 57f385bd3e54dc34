import type pg from 'pg';
import { type DatabaseError, DatabaseUnavailableError } from '../errors.js';
import type { StatementResult } from '../types.js';
import type { Connection, WireValue } from './driver.js';
import type { Pool } from './pool.js';
import { mayBeOutdated, type PreparedStatements } from './prepared-statements.js';
import { ResultBuilder } from './result-builder.js';
import { RoundTrip, scriptBytes, statementBytes } from './round-trip.js';
import { translateError } from './translate-error.js';

/** A connection to a server, as the pool keeps it. */
export interface ServerSession {
  readonly client: pg.Client;
  readonly prepared: PreparedStatements | undefined;
}

/** One loan of a connection to a server. */
export class ServerConnection implements Connection {
  readonly carriesBegin = true;
  readonly #session: ServerSession;
  /** Unset once the loan has ended. */
  #pool: Pool<ServerSession> | undefined;
  #lost = false;

  constructor(session: ServerSession, pool: Pool<ServerSession>) {
    this.#session = session;
    this.#pool = pool;
  }

  get inTransaction(): boolean {
    return this.#session.client.getTransactionStatus() !== 'I';
  }

  /**
   * A migration can make a prepared statement fail, and it is then run again without its name. Within a
   * transaction that would lose the statements before it, so there only the first is prepared.
   */
  async execute(sql: string, values: WireValue[], begin?: string): Promise<StatementResult> {
    const prepared = this.inTransaction ? undefined : this.#session.prepared;
    const known = prepared?.nameOf(sql);
    const name = known ?? prepared?.add(sql) ?? '';
    const result = new ResultBuilder();
    try {
      await this.#send(statementBytes({ sql: known ? undefined : sql, values, name, begin }), result);
    } catch (error) {
      if (name === '' || !mayBeOutdated(error)) throw this.#translate(error);
      return this.#executeAgain(sql, values, begin);
    }
    return result.finish();
  }

  async executeScript(sql: string): Promise<void> {
    try {
      await this.#send(scriptBytes(sql));
    } catch (error) {
      throw this.#translate(error);
    }
  }

  release(dirty: boolean): void {
    const pool = this.#pool;
    this.#pool = undefined;
    if (dirty || this.#lost || this.#session.prepared?.isSpent) pool?.discard(this.#session);
    else pool?.release(this.#session);
  }

  async #executeAgain(sql: string, values: WireValue[], begin: string | undefined): Promise<StatementResult> {
    const result = new ResultBuilder();
    try {
      if (begin !== undefined) await this.#send(scriptBytes('rollback'));
      await this.#send(statementBytes({ sql, values, name: '', begin }), result);
    } catch (error) {
      throw this.#translate(error);
    }
    this.#session.prepared?.markOutdated();
    return result.finish();
  }

  #send(request: Buffer, result?: ResultBuilder): Promise<void> {
    return new Promise((resolve, reject) =>
      this.#session.client.query(new RoundTrip(request, result, resolve, reject)),
    );
  }

  #translate(cause: unknown): DatabaseError {
    const error = translateError(cause);
    // The server's last words arrive before pg sees the socket close.
    this.#lost ||= error instanceof DatabaseUnavailableError;
    return error;
  }
}
