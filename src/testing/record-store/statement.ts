import { TestError } from '../errors.js';

export type Row = Record<string, unknown>;

const COLUMN = /^(?:"[^"]+"\.)?"([^"]+)"$/;

const textOf = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));

/** Reads the parts of one statement, and refuses what it does not fully understand. */
export class Statement {
  readonly #sql: string;
  readonly #parameters: readonly unknown[];

  constructor(sql: string, parameters: readonly unknown[]) {
    this.#sql = sql;
    this.#parameters = parameters;
  }

  parts(pattern: RegExp, text = this.#sql): (string | undefined)[] {
    const match = pattern.exec(text);
    if (match) return match.slice(1);
    throw new TestError(
      'The record store saves records, and finds them by key or by equal values. Stub the method that makes ' +
        `this query with vi.spyOn, or use useTestApp():\n  ${this.#sql}`,
    );
  }

  column(text: string): string {
    return this.parts(COLUMN, text)[0]!;
  }

  value(text: string): unknown {
    return this.#parameters[Number(this.parts(/^\$(\d+)$/, text)[0]) - 1];
  }

  test(condition: string): (row: Row) => boolean {
    if (condition === 'true' || condition === 'false') return () => condition === 'true';
    const pattern = /^(?:(\S+) is null|lower\((\S+)\) = lower\((\S+)\)|(\S+) = (?:any\((\S+)\)|(\S+)))$/;
    const [empty, folded, foldedValue, plain, list, single] = this.parts(pattern, condition);
    const column = this.column(empty ?? folded ?? plain!);
    if (empty) return (row) => row[column] === null;
    const fold = (value: unknown): string => (folded ? textOf(value).toLowerCase() : textOf(value));
    const wanted = list ? (this.value(list) as unknown[]) : [this.value(foldedValue ?? single!)];
    return (row) => row[column] !== null && wanted.some((value) => fold(value) === fold(row[column]));
  }

  /** Only by whole numbers, such as keys: how text sorts is the database's to say. */
  order(clause: string | undefined): (a: Row, b: Row) => number {
    if (clause === undefined) return () => 0;
    const [text, direction] = this.parts(/^(\S+)(?: (asc|desc))?$/, clause);
    const column = this.column(text!);
    const numberIn = (row: Row): number => Number(this.parts(/^(-?\d+)$/, textOf(row[column]))[0]);
    if (column === 'id' && direction !== 'desc') return (a, b) => Number(a.id) - Number(b.id) || 0;
    return (a, b) => (numberIn(a) - numberIn(b)) * (direction === 'desc' ? -1 : 1);
  }

  project(rows: readonly Row[], list: string | undefined): unknown[][] {
    const readers = (list?.split(', ') ?? []).map((text): ((row: Row) => unknown) => {
      if (/^\d+$/.test(text)) return () => Number(text);
      const column = this.column(text);
      return (row) => structuredClone(row[column] ?? null);
    });
    return rows.map((row) => readers.map((read) => read(row)));
  }
}
