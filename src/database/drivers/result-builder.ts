import type { StatementResult } from '../types.js';
import { type Parser, parserFor } from './parsers.js';

/** The columns of a statement's rows, and how to read each. */
export interface Layout {
  readonly columns: readonly string[];
  readonly parsers: readonly Parser[];
}

export interface RowDescription {
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
}

const NO_ROWS: Layout = { columns: [], parsers: [] };
const ROW_COUNT = /\d+$/;

export function layoutOf({ fields }: RowDescription): Layout {
  return {
    columns: fields.map((field) => field.name),
    parsers: fields.map((field) => parserFor(field.dataTypeID)),
  };
}

/** Makes a result of the messages that PostgreSQL answers a statement with. */
export class ResultBuilder {
  layout: Layout;
  /** Such as `UPDATE 3`. */
  tag = '';
  readonly #rows: unknown[][] = [];

  constructor(layout = NO_ROWS) {
    this.layout = layout;
  }

  /** Converts the row in the array that it arrived in. */
  addRow(fields: unknown[]): void {
    const { parsers } = this.layout;
    for (let at = 0; at < fields.length; at++) {
      const text = fields[at] as string | null;
      if (text !== null) fields[at] = parsers[at]!(text);
    }
    this.#rows.push(fields);
  }

  finish(): StatementResult {
    const rows = this.#rows;
    const rowCount = rows.length || Number(ROW_COUNT.exec(this.tag)?.[0] ?? 0);
    return { rows, columns: this.layout.columns, rowCount };
  }
}
