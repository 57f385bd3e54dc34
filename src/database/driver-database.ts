import { InvalidArgumentError } from '../support/errors.js';
import { isThenable } from '../support/objects.js';
import { BorrowedConnection } from './borrowed-connection.js';
import { ConnectionTransaction } from './connection-transaction.js';
import { closedError, type Connection, type Driver, NO_TIME_OUT } from './drivers/driver.js';
import { checkSql, encodeParameters } from './drivers/parameters.js';
import { watchRelease } from './drivers/watch-release.js';
import type {
  Database,
  DedicatedConnection,
  StatementResult,
  Transaction,
  TransactionOptions,
} from './types.js';

/** A database on any driver. */
export class DriverDatabase implements Database {
  readonly embedded: boolean;
  readonly #driver: Driver;
  readonly #closeTimeoutMs: number;
  #users = 0;
  #onIdle: (() => void) | undefined;
  #closed: Promise<void> | undefined;

  constructor(driver: Driver, closeTimeoutMs: number) {
    this.embedded = driver.embedded;
    this.#driver = driver;
    this.#closeTimeoutMs = closeTimeoutMs;
  }

  async execute(sql: string, parameters?: readonly unknown[]): Promise<StatementResult> {
    checkSql(sql);
    const values = encodeParameters(parameters);
    this.#enter();
    let connection: Connection | undefined;
    let dirty = false;
    try {
      const acquired = this.#driver.acquire();
      connection = isThenable(acquired) ? await acquired : acquired;
      const result = await connection.execute(sql, values);
      dirty = connection.inTransaction;
      if (dirty) throw leftOpenError();
      return result;
    } finally {
      connection?.release(dirty);
      this.#leave();
    }
  }

  async executeScript(sql: string): Promise<void> {
    checkSql(sql);
    const connection = await this.#acquire();
    // A script that fails may be inside a transaction of its own.
    let dirty = true;
    try {
      await connection.executeScript(sql);
      dirty = connection.inTransaction;
      if (dirty) throw leftOpenError();
    } finally {
      connection.release(dirty);
    }
  }

  async begin(options?: TransactionOptions): Promise<Transaction> {
    return ConnectionTransaction.begin(await this.#acquire(), options);
  }

  async withConnection<T>(work: (connection: DedicatedConnection) => Promise<T>): Promise<T> {
    const connection = await this.#acquire();
    const dedicated = new BorrowedConnection(connection);
    try {
      await dedicated.executeScript(NO_TIME_OUT);
      return await work(dedicated);
    } finally {
      await dedicated.giveBack();
    }
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#idle().then(() => this.#driver.close()));
  }

  async #acquire(): Promise<Connection> {
    this.#enter();
    try {
      return watchRelease(await this.#driver.acquire(), this.#leave);
    } catch (error) {
      this.#leave();
      throw error;
    }
  }

  #enter(): void {
    if (this.#closed !== undefined) throw closedError();
    this.#users++;
  }

  readonly #leave = (): void => {
    if (--this.#users === 0) this.#onIdle?.();
  };

  async #idle(): Promise<void> {
    if (this.#users === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      timer = setTimeout(resolve, this.#closeTimeoutMs);
    });
    clearTimeout(timer);
  }
}

function leftOpenError(): InvalidArgumentError {
  return new InvalidArgumentError(
    'The SQL left a transaction open, so it was rolled back. Use unitOfWork for a transaction.',
  );
}
