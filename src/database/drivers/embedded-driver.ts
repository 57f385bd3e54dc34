import type { ConnectionSettings } from '../config.js';
import { DatabaseUnavailableError } from '../errors.js';
import type { DatabaseLog } from '../types.js';
import type { Connection, Driver } from './driver.js';
import { type OpenFolder, openFolder } from './embedded-folder.js';

/** PostgreSQL inside this process. Its one connection is lent to each caller in turn. */
export class EmbeddedDriver implements Driver {
  readonly embedded = true;
  readonly #folder: OpenFolder;
  readonly #timeoutMs: number;
  readonly #log: DatabaseLog | undefined;
  readonly #waiting = new Set<() => void>();
  #onLoan = false;
  #resetting: Promise<void> | undefined;

  private constructor(folder: OpenFolder, timeoutMs: number, log: DatabaseLog | undefined) {
    this.#folder = folder;
    this.#timeoutMs = timeoutMs;
    this.#log = log;
  }

  static async open(settings: ConnectionSettings, log: DatabaseLog | undefined): Promise<EmbeddedDriver> {
    return new EmbeddedDriver(await openFolder(settings.directory, log), settings.connectionTimeoutMs, log);
  }

  async acquire(): Promise<Connection> {
    if (this.#onLoan) await this.#turn();
    this.#onLoan = true;
    const { engine } = this.#folder;
    return {
      get inTransaction() {
        return engine.inTransaction;
      },
      execute: (sql, parameters) => engine.execute(sql, parameters),
      executeScript: (sql) => engine.executeScript(sql),
      release: (dirty) => {
        if (dirty) this.#resetting = this.#resetAndHandOn();
        else this.#handOn();
      },
    };
  }

  async close(): Promise<void> {
    try {
      await this.#resetting;
      await this.#folder.engine.stop();
    } finally {
      await this.#folder.lock.release();
    }
  }

  #turn(): Promise<void> {
    return new Promise((resolve, reject) => {
      const take = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(() => {
        this.#waiting.delete(take);
        reject(this.#timeoutError());
      }, this.#timeoutMs);
      this.#waiting.add(take);
    });
  }

  #handOn(): void {
    const [next] = this.#waiting;
    this.#onLoan = next !== undefined;
    if (next === undefined) return;
    this.#waiting.delete(next);
    next();
  }

  async #resetAndHandOn(): Promise<void> {
    try {
      await this.#folder.engine.reset();
    } catch (error) {
      this.#log?.error({ err: error }, 'Could not reset the connection to the embedded database');
    }
    this.#handOn();
  }

  #timeoutError(): DatabaseUnavailableError {
    return new DatabaseUnavailableError(
      `The embedded database has one connection, and it did not come free in ${this.#timeoutMs} ms. ` +
        'An open transaction holds it, perhaps one that is waiting for this very statement. ' +
        'Run the statement inside that transaction or after it, or set DATABASE_URL to use a server.',
    );
  }
}
