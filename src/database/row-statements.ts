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
  /** The SQL types of the columns that are not keys. */
  readonly types?: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
  readonly onConflict?: OnConflict | undefined;
  /** SQL expressions. */
  readonly returning?: readonly string[];
}

export interface Update {
  readonly table: string;
  readonly set: readonly string[];
  readonly where: readonly string[];
  /** For each row, its values for `set` and then for `where`. */
  readonly rows: readonly (readonly unknown[])[];
  readonly returning: readonly string[];
}

// These write text directly: building a tree of nodes for each of ten thousand rows would cost more than
// the database takes to store them.

const LEAST_FOR_ARRAYS = 8;
const ROWS_PER_ARRAY = 10_000;

/** The statements that insert rows. They give back the rows in the order given. */
export function* insertStatements(insert: Insert): Generator<CompiledSql> {
  const { table, columns, rows, onConflict, returning = [] } = insert;
  const tail = (onConflict ? conflictClause(table, onConflict) : '') + returningClause(returning);
  const given = rows.length >= LEAST_FOR_ARRAYS ? arrayColumns(insert) : undefined;
  const size = given ? ROWS_PER_ARRAY : Math.floor(MAX_PARAMETERS / columns.length);
  for (let first = 0; first < rows.length; first += size) {
    const part = { ...insert, rows: rows.slice(first, first + size) };
    const { sql, parameters } = given ? fromArrays(part, given) : fromTuples(part);
    yield { sql: `insert into ${table} ${sql}${tail}`, parameters };
  }
}

/** The positions of the columns that have values, unless an array cannot carry one of them. */
function arrayColumns({ columns, types = [], rows }: Insert): number[] | undefined {
  if (types.some((type) => type.endsWith(']'))) return undefined;
  const given = [...columns.keys()].filter((at) => rows.some((row) => row[at] !== DEFAULT));
  return given.length > 0 && given.every((at) => rows.every((row) => row[at] !== DEFAULT))
    ? given
    : undefined;
}

/** One array for each column keeps the statement short, so the server has little to parse and plan. */
function fromArrays({ table, columns, rows }: Insert, given: readonly number[]): CompiledSql {
  const names = given.map((at) => columns[at]!);
  return {
    sql: `(${columnList(names)}) select * from ${unnested(table, names)}`,
    parameters: given.map((at) => rows.map((row) => row[at])),
  };
}

/** The rows of one array parameter for each column. */
function unnested(table: string, columns: readonly string[]): string {
  // The empty subquery lends each array its column's real type. A cast would cut text that is too long.
  const array = (name: string, at: number): string =>
    `coalesce($${at + 1}, array(select ${quoteIdentifier(name)} from ${table} where false))`;
  return `unnest(${columns.map(array).join(', ')})`;
}

function fromTuples({ columns, rows }: Insert): CompiledSql {
  const parameters: unknown[] = [];
  const placeholder = (value: unknown): string =>
    value === DEFAULT ? 'default' : `$${parameters.push(value)}`;
  const tuples = rows.map((row) => `(${row.map(placeholder).join(', ')})`);
  return { sql: `(${columnList(columns)}) values ${tuples.join(', ')}`, parameters };
}

export function updateStatement({ table, set, where, rows, returning }: Update): CompiledSql {
  const columns = [...set, ...where];
  const isSingle = rows.length === 1;
  const pairs = columns.map(
    (name, at) => `${quoteIdentifier(name)} = ${isSingle ? `$${at + 1}` : `given."${at}"`}`,
  );
  const from = isSingle
    ? ''
    : ` from ${unnested(table, columns)} as given(${columnList(columns.map((_, at) => String(at)))})`;
  const [assignments, conditions] = [pairs.slice(0, set.length), pairs.slice(set.length)];
  return {
    sql: `update ${table} set ${assignments.join(', ')}${from} where ${conditions.join(' and ')}${returningClause(returning)}`,
    parameters: isSingle ? rows[0]! : columns.map((_, at) => rows.map((row) => row[at])),
  };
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
