import { type KeyColumn, qualifiedColumn } from '../../database/fragments.js';
import { constraintName, quoteIdentifier } from '../../database/sql.js';
import { getOrCreate } from '../../support/objects.js';
import type { Column, Mapping, Table } from '../mapping/mapping.js';

const topColumns = new WeakMap<Column, string>();

/** A class's tables as one statement names them. At the top they go by their own names, for raw SQL to use. */
export class Source {
  readonly mapping: Mapping;
  readonly #depth: number;

  constructor(mapping: Mapping, depth = 0) {
    this.mapping = mapping;
    this.#depth = depth;
  }

  /** A source for a subquery, whose names cannot clash with this one's. */
  nested(mapping: Mapping): Source {
    return new Source(mapping, this.#depth + 1);
  }

  alias({ name }: Table): string {
    return quoteIdentifier(this.#depth === 0 ? name : constraintName(name, [], String(this.#depth)));
  }

  /** A table with its alias. */
  table(table: Table): string {
    return this.#depth === 0 ? table.sql : `${table.sql} as ${this.alias(table)}`;
  }

  /** What follows `from`. */
  from(): string {
    const [root, ...joined] = this.mapping.tables;
    return this.table(root) + joined.map((table) => ` join ${this.joined(table)}`).join('');
  }

  /** What follows `join`, for the table of a subclass. */
  joined(table: Table): string {
    return `${this.table(table)} on ${this.sameKey(table)}`;
  }

  /** That a row of a subclass's table belongs to the row of the root's. */
  sameKey(table: Table): string {
    return this.mapping.key
      .map((column) => `${qualifiedColumn(this.alias(table), column.name)} = ${this.column(column)}`)
      .join(' and ');
  }

  column(column: Column): string {
    if (this.#depth > 0 || column.options.formula !== undefined) return this.#write(column);
    return getOrCreate(topColumns, column, () => this.#write(column));
  }

  #write({ table, name, options: { formula } }: Column): string {
    if (formula === undefined) return qualifiedColumn(this.alias(table), name);
    return `(${typeof formula === 'string' ? formula : formula(this.alias(table))})`;
  }

  keyColumns(columns: readonly Column[]): KeyColumn[] {
    return columns.map((column) => ({ sql: this.column(column), sqlType: column.operandType.sqlType }));
  }

  /** The columns of a link or value table that hold the key of `mapping`. */
  referringColumns(table: Table, names: readonly string[], mapping: Mapping): KeyColumn[] {
    return mapping.key.map((column, at) => ({
      sql: qualifiedColumn(this.alias(table), names[at]!),
      sqlType: column.operandType.sqlType,
    }));
  }
}

/** That each column equals the one at its place in the other list. */
export function pairwiseEqual(left: readonly KeyColumn[], right: readonly KeyColumn[]): string {
  return left.map((column, at) => `${column.sql} = ${right[at]!.sql}`).join(' and ');
}
