import type pg from 'pg';
import { serialize } from 'pg-protocol';
import type { WireValue } from './driver.js';
import type { ResultBuilder, RowDescription } from './result-builder.js';

/** How a statement is to be sent. */
export interface Sending {
  /** Left out where the server has it already. */
  readonly sql: string | undefined;
  readonly values: WireValue[];
  /** The name that the server has it under, or is to; empty for none. */
  readonly name: string;
  /** A `begin` to send ahead of it, in the same round trip. */
  readonly begin: string | undefined;
}

const DESCRIBE = serialize.describe({ type: 'P' });
const BIND_NOTHING = serialize.bind();
const EXECUTE = serialize.execute();
const SYNC = serialize.sync();

/** All the messages for one statement, which then cost one write. */
export function statementBytes({ sql, values, name, begin }: Sending): Buffer {
  const messages = begin === undefined ? [] : [serialize.parse({ text: begin }), BIND_NOTHING, EXECUTE];
  if (sql !== undefined) messages.push(serialize.parse({ text: sql, name }));
  messages.push(serialize.bind({ statement: name, values, valueMapper: asSent }));
  // Described each time: behind a pooler, a statement may have been prepared afresh with other columns.
  messages.push(DESCRIBE, EXECUTE, SYNC);
  return Buffer.concat(messages);
}

export const scriptBytes = (sql: string): Buffer => serialize.query(sql);

/** pg sends only a Buffer as bytes. */
function asSent(value: WireValue): unknown {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}

/** One round trip, through the interface that pg gives to cursors and streams. */
export class RoundTrip implements pg.Submittable {
  readonly #request: Buffer;
  /** None where the answer's rows are not wanted. */
  readonly #result: ResultBuilder | undefined;
  readonly #resolve: () => void;
  readonly #reject: (error: unknown) => void;
  #unreadable: unknown;

  constructor(
    request: Buffer,
    result: ResultBuilder | undefined,
    resolve: () => void,
    reject: (error: unknown) => void,
  ) {
    this.#request = request;
    this.#result = result;
    this.#resolve = resolve;
    this.#reject = reject;
  }

  submit({ stream }: pg.Connection): void {
    // If it has closed, pg is about to fail this with the reason.
    if (stream.writable) stream.write(this.#request);
  }

  handleRowDescription(description: RowDescription): void {
    this.#result?.describe(description);
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    try {
      this.#result?.addRow(fields);
    } catch (error) {
      // This runs in the socket's handler, where a throw would end the process.
      this.#unreadable ??= error;
    }
  }

  handleCommandComplete({ text }: { text: string }): void {
    if (this.#result) this.#result.tag = text;
  }

  handleReadyForQuery(): void {
    if (this.#unreadable === undefined) this.#resolve();
    else this.#reject(this.#unreadable);
  }

  handleError(error: unknown): void {
    this.#reject(error);
  }

  handleCopyInResponse({ stream }: pg.Connection): void {
    stream.write(serialize.copyFail('There is no input to read'));
  }

  // pg calls these too, and there is nothing to do for them.
  handleEmptyQuery(): void {}
  handleCopyData(): void {}
}
