import { setImmediate as nextTurn } from 'node:timers/promises';
import { type messages, PGlite, protocol } from '@electric-sql/pglite';
import { type DatabaseError, DatabaseUnavailableError } from '../errors.js';
import type { StatementResult } from '../types.js';
import { CONNECTION_SETUP, type WireValue } from './driver.js';
import { ResultBuilder } from './result-builder.js';
import { translateError } from './translate-error.js';

const { serialize } = protocol;
const LONGEST_TURN_MS = 10;

/**
 * One running PGlite. It is spoken to in PostgreSQL's own protocol, as pg speaks to a server, because its
 * `query` converts values by rules of its own.
 */
export class Engine {
  readonly #pglite: PGlite;
  #yieldedAt = performance.now();
  #crash: DatabaseError | undefined;

  private constructor(pglite: PGlite) {
    this.#pglite = pglite;
  }

  static async start(dataDirectory: string): Promise<Engine> {
    const engine = new Engine(await PGlite.create(`file://${dataDirectory}`));
    await engine.executeScript(CONNECTION_SETUP);
    return engine;
  }

  get inTransaction(): boolean {
    return this.#pglite.ready && this.#pglite.isInTransaction();
  }

  async execute(sql: string, parameters: WireValue[]): Promise<StatementResult> {
    const values = parameters.map((value) => (typeof value === 'string' ? wellFormed(value) : value));
    const request = Buffer.concat([
      serialize.parse({ text: wellFormed(sql) }),
      serialize.bind({ values }),
      serialize.describe({ type: 'P' }),
      serialize.execute(),
      serialize.sync(),
    ]);
    return resultOf(await this.#send(request));
  }

  async executeScript(sql: string): Promise<void> {
    await this.#send(serialize.query(wellFormed(sql)));
  }

  /** Makes the one connection as good as a new one. */
  async reset(): Promise<void> {
    await this.executeScript('rollback');
    await this.executeScript('discard all');
    await this.executeScript(CONNECTION_SETUP);
  }

  stop(): Promise<void> {
    return this.#pglite.close();
  }

  async #send(request: Uint8Array): Promise<messages.BackendMessage[]> {
    // PGlite never waits for anything, so a loop of statements would starve timers, signals and requests.
    if (performance.now() - this.#yieldedAt > LONGEST_TURN_MS) {
      await nextTurn();
      this.#yieldedAt = performance.now();
    }
    // After a crash, PGlite would spin for ever on the next message.
    if (this.#crash !== undefined) throw this.#crash;
    if (!this.#pglite.ready) throw new DatabaseUnavailableError('The embedded database has been closed.');
    try {
      return await this.#pglite.execProtocolStream(request);
    } catch (cause) {
      const error = translateError(cause);
      if (!(error instanceof DatabaseUnavailableError)) throw error;
      throw (this.#crash = new DatabaseUnavailableError(
        'The embedded database has stopped after a fatal error. Restart the process: committed data is kept.',
        { cause },
      ));
    }
  }
}

function resultOf(replies: messages.BackendMessage[]): StatementResult {
  const result = new ResultBuilder();
  for (const reply of replies) {
    if (reply.name === 'dataRow') result.addRow((reply as messages.DataRowMessage).fields);
    else if (reply.name === 'rowDescription') result.describe(reply as messages.RowDescriptionMessage);
    else if (reply.name === 'commandComplete') result.tag = (reply as messages.CommandCompleteMessage).text;
  }
  return result.finish();
}

/** PGlite miscounts the bytes of half a surrogate pair. pg sends the replacement character. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\uFFFD');
}
