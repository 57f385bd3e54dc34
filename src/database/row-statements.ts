import type { CompiledSql } from './fragments.js';
import { MAX_PARAMETERS } from './limits.js';
import { columnList } from './schema/ddl.js';
import { quoteIdentifier } from './sql.js';

/** In a row to insert, leaves a column to its default. */
export const DEFAULT = Symbol('default');

/** What to do with a row whose values in `columns` are taken. With nothing to `update`, it is left out. */
export interface OnConflict {
  readonly columns: readonly string[];
  readonly update?: readonly string[];
  /** A column to count up in the row that is updated. */
  readonly increment?: string | undefined;
}

export interface Insert {
  /** Quoted. */
  readonly table: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
  readonly onConflict?: OnConflict | undefined;
  /** SQL expressions. */
  readonly returning?: readonly string[];
}

export interface Update {
  readonly table: string;
  readonly set: readonly (readonly [column: string, value: unknown])[];
  readonly where: readonly (readonly [column: string, value: unknown])[];
  readonly returning: readonly string[];
}

// These write text directly: building a tree of nodes for each of ten thousand rows would cost more than
// the database takes to store them.

/** As many statements as it takes to stay within the limit on parameters. */
export function* insertStatements(insert: Insert): Generator<CompiledSql> {
  const { table, columns, rows, onConflict, returning = [] } = insert;
  const head = `insert into ${table} (${columnList(columns)}) values `;
  const tail = (onConflict ? conflictClause(table, onConflict) : '') + returningClause(returning);
  const rowsPerStatement = Math.floor(MAX_PARAMETERS / columns.length);
  for (let first = 0; first < rows.length; first += rowsPerStatement) {
    const parameters: unknown[] = [];
    const placeholder = (value: unknown): string =>
      value === DEFAULT ? 'default' : `$${parameters.push(value)}`;
    const tuples = rows
      .slice(first, first + rowsPerStatement)
      .map((row) => `(${row.map(placeholder).join(', ')})`);
    yield { sql: head + tuples.join(', ') + tail, parameters };
  }
}

export function updateStatement({ table, set, where, returning }: Update): CompiledSql {
  const parameters: unknown[] = [];
  const pair = ([column, value]: Update['set'][number]): string =>
    `${quoteIdentifier(column)} = $${parameters.push(value)}`;
  const sql = `update ${table} set ${set.map(pair).join(', ')} where ${where.map(pair).join(' and ')}`;
  return { sql: sql + returningClause(returning), parameters };
}

function returningClause(expressions: readonly string[]): string {
  return expressions.length === 0 ? '' : ` returning ${expressions.join(', ')}`;
}

function conflictClause(table: string, { columns, update = [], increment }: OnConflict): string {
  const target = columns.length === 0 ? '' : ` (${columnList(columns)})`;
  if (update.length === 0) return ` on conflict${target} do nothing`;
  const assignments = update.map(quoteIdentifier).map((column) => `${column} = excluded.${column}`);
  if (increment)
    assignments.push(`${quoteIdentifier(increment)} = ${table}.${quoteIdentifier(increment)} + 1`);
  return ` on conflict${target} do update set ${assignments.join(', ')}`;
}
