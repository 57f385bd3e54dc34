import type pg from 'pg';
import type { StatementResult } from '../types.js';
import type { WireValue } from './driver.js';
import { type Parser, parserFor } from './parsers.js';

/** How a statement is to be sent. */
export interface Sending {
  readonly sql: string;
  readonly values: WireValue[];
  /** The name that the server has it under, or is to; empty for none. */
  readonly name: string;
  readonly isPrepared: boolean;
  /** A `begin` to send ahead of it, in the same round trip. */
  readonly begin: string | undefined;
}

// The messages of pg's protocol connection. Its published types are those of an older version.
interface Wire {
  readonly stream: { cork(): void; uncork(): void };
  parse(message: { text: string; name?: string }): void;
  bind(message: { statement?: string; values?: unknown[] }): void;
  describe(message: { type: 'P' }): void;
  execute(message?: object): void;
  sync(): void;
  sendCopyFail(reason: string): void;
}

const ROW_COUNT = /\d+$/;

/**
 * One statement, through the interface that pg gives to cursors and streams. Unlike pg's own query it can
 * carry a `begin`, and it converts each row in the array that it arrived in.
 */
export class ServerStatement implements pg.Submittable {
  readonly #sending: Sending;
  readonly #resolve: (result: StatementResult) => void;
  readonly #reject: (error: unknown) => void;
  readonly #rows: unknown[][] = [];
  #columns: string[] = [];
  #parsers: Parser[] = [];
  #tag = '';
  #unreadable: unknown;

  constructor(
    sending: Sending,
    resolve: (result: StatementResult) => void,
    reject: (error: unknown) => void,
  ) {
    this.#sending = sending;
    this.#resolve = resolve;
    this.#reject = reject;
  }

  submit(connection: pg.Connection): void {
    const { sql, values, name, isPrepared, begin } = this.#sending;
    const wire = connection as unknown as Wire;
    wire.stream.cork();
    if (begin !== undefined) {
      wire.parse({ text: begin });
      wire.bind({});
      wire.execute();
    }
    if (!isPrepared) wire.parse({ text: sql, name });
    wire.bind({ statement: name, values: values.map(asSent) });
    wire.describe({ type: 'P' });
    wire.execute();
    wire.sync();
    wire.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.#columns = fields.map((field) => field.name);
    this.#parsers = fields.map((field) => parserFor(field.dataTypeID));
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    const parsers = this.#parsers;
    try {
      for (let at = 0; at < fields.length; at++) {
        const text = fields[at] as string | null;
        if (text !== null) fields[at] = parsers[at]!(text);
      }
    } catch (error) {
      // This runs in the socket's handler, where a throw would end the process.
      this.#unreadable ??= error;
    }
    this.#rows.push(fields);
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#tag = text;
  }

  handleReadyForQuery(): void {
    if (this.#unreadable !== undefined) return this.#reject(this.#unreadable);
    const rows = this.#rows;
    const rowCount = rows.length || Number(ROW_COUNT.exec(this.#tag)?.[0] ?? 0);
    this.#resolve({ rows, columns: this.#columns, rowCount });
  }

  handleError(error: unknown): void {
    this.#reject(error);
  }

  handleCopyInResponse(connection: pg.Connection): void {
    (connection as unknown as Wire).sendCopyFail('There is no input to read');
  }

  // pg calls these too, and there is nothing to do for them.
  handleEmptyQuery(): void {}
  handleCopyData(): void {}
}

/** pg sends only a Buffer as bytes. */
function asSent(value: WireValue): unknown {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
