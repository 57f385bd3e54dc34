import { ConnectionTransaction } from './connection-transaction.js';
import type { Connection } from './drivers/driver.js';
import { checkSql, encodeParameters } from './drivers/parameters.js';
import { DatabaseUnavailableError } from './errors.js';
import { SerialQueue } from './serial-queue.js';
import type { DedicatedConnection, StatementResult, Transaction, TransactionOptions } from './types.js';

/** The connection that `withConnection` lends. It outlives its transactions. */
export class BorrowedConnection implements DedicatedConnection {
  readonly #connection: Connection;
  readonly #queue = new SerialQueue();
  #givenBack = false;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  execute(sql: string, parameters?: readonly unknown[]): Promise<StatementResult> {
    return this.#inTurn(sql, () => this.#connection.execute(sql, encodeParameters(parameters)));
  }

  executeScript(sql: string): Promise<void> {
    return this.#inTurn(sql, () => this.#connection.executeScript(sql));
  }

  begin(options?: TransactionOptions): Promise<Transaction> {
    const connection = this.#connection;
    const kept: Connection = {
      get inTransaction() {
        return connection.inTransaction;
      },
      execute: (sql, values) => this.execute(sql, values),
      executeScript: (sql) => this.executeScript(sql),
      release: () => {},
    };
    return ConnectionTransaction.begin(kept, options);
  }

  async giveBack(): Promise<void> {
    this.#givenBack = true;
    await this.#queue.drained;
    this.#connection.release(true);
  }

  async #inTurn<T>(sql: string, statement: () => Promise<T>): Promise<T> {
    if (this.#givenBack) {
      throw new DatabaseUnavailableError('The connection has been given back. Await every statement on it.');
    }
    checkSql(sql);
    return await this.#queue.add(statement);
  }
}
