import { InvalidArgumentError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import type { Connection } from './drivers/driver.js';
import { checkSql, encodeParameters } from './drivers/parameters.js';
import { DatabaseUnavailableError, TransactionAbortedError, TransactionEndedError } from './errors.js';
import { SerialQueue } from './serial-queue.js';
import type { Savepoint, StatementResult, Transaction, TransactionOptions } from './types.js';

const ISOLATION_LEVELS = ['read committed', 'repeatable read', 'serializable'];

/** A savepoint that the server still has. */
interface Mark {
  readonly id: number;
  finished: boolean;
}

/** A transaction on one connection, which it releases when it ends. */
export class ConnectionTransaction implements Transaction {
  readonly #connection: Connection;
  readonly #marks: Mark[] = [];
  readonly #queue = new SerialQueue();
  /** Waits to go with the first statement, where the connection can send both at once. */
  #unsentBegin: string | undefined;
  #lastId = 0;
  #failure: Error | undefined;
  #endedBy: 'commit' | 'rollback' | undefined;

  private constructor(connection: Connection, unsentBegin: string | undefined) {
    this.#connection = connection;
    this.#unsentBegin = unsentBegin;
  }

  static async begin(connection: Connection, options: TransactionOptions = {}): Promise<Transaction> {
    try {
      const begin = beginStatement(options);
      if (connection.carriesBegin) return new ConnectionTransaction(connection, begin);
      await connection.executeScript(begin);
    } catch (error) {
      connection.release(false);
      throw error;
    }
    return new ConnectionTransaction(connection, undefined);
  }

  get failure(): Error | undefined {
    return this.#failure;
  }

  async execute(sql: string, parameters?: readonly unknown[]): Promise<StatementResult> {
    checkSql(sql);
    const values = encodeParameters(parameters);
    return await this.#enqueue(() =>
      this.#attempt(() => this.#connection.execute(sql, values, this.#takeBegin())),
    );
  }

  async executeScript(sql: string): Promise<void> {
    checkSql(sql);
    await this.#enqueue(() => this.#attempt(() => this.#script(sql)));
  }

  async savepoint(): Promise<Savepoint> {
    const mark: Mark = { id: ++this.#lastId, finished: false };
    await this.#enqueue(() => this.#attempt(() => this.#set(mark)));
    return {
      release: () => {
        mark.finished = true;
      },
      rollback: async () => {
        if (mark.finished || this.#endedBy === 'rollback') return;
        mark.finished = true;
        await this.#enqueue(() => this.#returnTo(mark));
      },
    };
  }

  async commit(): Promise<void> {
    const committed = this.#enqueue(() => this.#commit());
    this.#endedBy ??= 'commit';
    await committed;
  }

  async rollback(): Promise<void> {
    if (this.#endedBy === undefined) void this.#enqueue(() => this.#rollBack());
    this.#endedBy ??= 'rollback';
    await this.#queue.drained;
  }

  #enqueue<T>(step: () => Promise<T>): Promise<T> {
    if (this.#endedBy !== undefined) {
      const advice = 'Await every query before the transaction or unit of work ends.';
      const message = `The transaction has ended with a ${this.#endedBy}, and runs nothing more. ${advice}`;
      return Promise.reject(new TransactionEndedError(message));
    }
    return this.#queue.add(step);
  }

  #takeBegin(): string | undefined {
    const begin = this.#unsentBegin;
    this.#unsentBegin = undefined;
    return begin;
  }

  async #script(sql: string): Promise<void> {
    const begin = this.#takeBegin();
    if (begin !== undefined) await this.#connection.executeScript(begin);
    await this.#connection.executeScript(sql);
  }

  async #attempt<T>(statement: () => Promise<T>): Promise<T> {
    if (this.#failure !== undefined) throw abortedError('The statement was not run', this.#failure);
    try {
      const result = await statement();
      if (this.#connection.inTransaction) return result;
      // Whatever followed would be committed statement by statement.
      throw new TransactionEndedError(
        'A statement ended its own transaction. Remove its COMMIT or ROLLBACK.',
      );
    } catch (error) {
      this.#failure = error as Error;
      throw error;
    }
  }

  // Finished savepoints are released along with the next one, which saves a round trip for each.
  async #set(mark: Mark): Promise<void> {
    const [finished] = this.#marks.splice(this.#marks.findLastIndex((each) => !each.finished) + 1);
    const release = finished === undefined ? '' : `release savepoint railkeep_${finished.id}; `;
    await this.#script(`${release}savepoint railkeep_${mark.id}`);
    this.#marks.push(mark);
  }

  async #returnTo(mark: Mark): Promise<void> {
    const index = this.#marks.indexOf(mark);
    // Rolling back an earlier savepoint has undone this one too.
    if (index === -1) return;
    if (this.#failure instanceof DatabaseUnavailableError) throw this.#failure;
    this.#marks.length = index + 1;
    this.#failure = undefined;
    await this.#attempt(() => this.#connection.executeScript(`rollback to savepoint railkeep_${mark.id}`));
  }

  async #commit(): Promise<void> {
    if (this.#failure !== undefined) {
      await this.#rollBack();
      throw abortedError('Nothing was committed', this.#failure);
    }
    try {
      await this.#script('commit');
    } catch (error) {
      if (!(error instanceof DatabaseUnavailableError)) throw error;
      throw new DatabaseUnavailableError(
        'The connection to the database was lost at the commit. Check whether the work was stored before repeating it.',
        { cause: error.cause, sqlState: error.sqlState },
      );
    } finally {
      this.#connection.release(false);
    }
  }

  async #rollBack(): Promise<void> {
    if (this.#unsentBegin !== undefined) return this.#connection.release(false);
    const dirty = await this.#connection.executeScript('rollback').then(
      () => false,
      () => true,
    );
    this.#connection.release(dirty);
  }
}

function beginStatement({ isolation, readOnly }: TransactionOptions): string {
  const words = ['begin'];
  if (isolation !== undefined) {
    if (!ISOLATION_LEVELS.includes(isolation)) {
      throw new InvalidArgumentError(
        `"${isolation}" is not an isolation level.${suggest(isolation, ISOLATION_LEVELS)}`,
      );
    }
    words.push(`isolation level ${isolation}`);
  }
  if (readOnly === true) words.push('read only');
  return words.join(' ');
}

function abortedError(outcome: string, cause: Error): Error {
  // A lost connection stays a 503, however late it is noticed.
  if (cause instanceof DatabaseUnavailableError) return cause;
  return new TransactionAbortedError(
    `${outcome}, because an earlier statement of the transaction failed. To carry on after an error, ` +
      `run the statement that may fail in a nested unitOfWork. The error was: ${cause.message}`,
    { cause },
  );
}
