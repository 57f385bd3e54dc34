import type { StatementResult } from '../types.js';
import { type Parser, parserFor } from './parsers.js';

export interface RowDescription {
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
}

const ROW_COUNT = /\d+$/;

/** Makes a result of the messages that PostgreSQL answers a statement with. */
export class ResultBuilder {
  /** Such as `UPDATE 3`. */
  tag = '';
  readonly #rows: unknown[][] = [];
  #columns: readonly string[] = [];
  #parsers: readonly Parser[] = [];

  describe({ fields }: RowDescription): void {
    this.#columns = fields.map((field) => field.name);
    this.#parsers = fields.map((field) => parserFor(field.dataTypeID));
  }

  /** Converts the row in the array that it arrived in. */
  addRow(fields: unknown[]): void {
    const parsers = this.#parsers;
    for (let at = 0; at < fields.length; at++) {
      const text = fields[at] as string | null;
      if (text !== null) fields[at] = parsers[at]!(text);
    }
    this.#rows.push(fields);
  }

  finish(): StatementResult {
    const rows = this.#rows;
    const rowCount = rows.length || Number(ROW_COUNT.exec(this.tag)?.[0] ?? 0);
    return { rows, columns: this.#columns, rowCount };
  }
}
