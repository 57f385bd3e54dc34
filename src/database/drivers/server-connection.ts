import type pg from 'pg';
import { type DatabaseError, DatabaseUnavailableError } from '../errors.js';
import type { StatementResult } from '../types.js';
import type { Connection, WireValue } from './driver.js';
import { mayBeOutdated, type PreparedStatements } from './prepared-statements.js';
import { type Sending, ServerStatement } from './server-statement.js';
import { translateError } from './translate-error.js';

/** One loan of a connection to a server. */
export class ServerConnection implements Connection {
  readonly carriesBegin = true;
  readonly #client: pg.PoolClient;
  readonly #onLoan: Set<Connection>;
  readonly #prepared: PreparedStatements | undefined;
  #lost = false;

  constructor(client: pg.PoolClient, onLoan: Set<Connection>, prepared: PreparedStatements | undefined) {
    this.#client = client;
    this.#onLoan = onLoan.add(this);
    this.#prepared = prepared;
  }

  get inTransaction(): boolean {
    return this.#client.getTransactionStatus() !== 'I';
  }

  /**
   * A migration can make a prepared statement fail, and it is then run again without its name. Within a
   * transaction that would lose the statements before it, so there only the first is prepared.
   */
  async execute(sql: string, values: WireValue[], begin?: string): Promise<StatementResult> {
    const prepared = this.inTransaction ? undefined : this.#prepared;
    const known = prepared?.nameOf(sql);
    const name = known ?? prepared?.add(sql) ?? '';
    try {
      return await this.#send({ sql, values, name, isPrepared: known !== undefined, begin });
    } catch (error) {
      if (name === '' || !mayBeOutdated(error)) throw this.#translate(error);
    }
    try {
      if (begin !== undefined) await this.#client.query('rollback');
      const result = await this.#send({ sql, values, name: '', isPrepared: false, begin });
      prepared?.markOutdated();
      return result;
    } catch (error) {
      throw this.#translate(error);
    }
  }

  async executeScript(sql: string): Promise<void> {
    try {
      await this.#client.query(sql);
    } catch (error) {
      throw this.#translate(error);
    }
  }

  release(dirty: boolean): void {
    if (this.#onLoan.delete(this)) this.#client.release(dirty || this.#lost || this.#prepared?.isSpent);
  }

  #send(sending: Sending): Promise<StatementResult> {
    return new Promise((resolve, reject) =>
      this.#client.query(new ServerStatement(sending, resolve, reject)),
    );
  }

  #translate(cause: unknown): DatabaseError {
    const error = translateError(cause);
    // The server's last words arrive before pg sees the socket close.
    this.#lost ||= error instanceof DatabaseUnavailableError;
    return error;
  }
}
