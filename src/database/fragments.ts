import { createQueryId, PostgresQueryCompiler, type RawBuilder, sql } from 'kysely';
import { quoteIdentifier } from './sql.js';

/** A piece of SQL with its parameters, as Kysely's `sql` tag makes it. */
export type Sql = RawBuilder<unknown>;

/** SQL text with its parameters, ready to run. */
export interface CompiledSql {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

/** How a `select` locks its rows. */
export interface RowLock {
  /** `update` (the default) keeps others from changing or locking the rows; `share` only from changing them. */
  readonly mode?: 'update' | 'share';
  /** What to do about a row that another transaction has locked: wait (the default), skip it, or fail. */
  readonly ifLocked?: 'wait' | 'skip' | 'fail';
}

/** A column in a condition on keys. */
export interface KeyColumn {
  readonly sql: string;
  readonly sqlType: string;
}

const compiler = new PostgresQueryCompiler();

export const NEVER: Sql = sql`false`;

export function compile(fragment: Sql): CompiledSql {
  return compiler.compileQuery(fragment.toOperationNode(), createQueryId());
}

export function isSql(value: unknown): value is Sql {
  return typeof (value as Partial<Sql> | null | undefined)?.toOperationNode === 'function';
}

export function allOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql.join(conditions, sql` and `);
}

export function anyOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? NEVER : sql`(${sql.join(conditions, sql` or `)})`;
}

/** Unlike SQL's `not`, true where the condition is unknown because of a null. */
export const not = (condition: Sql): Sql => sql`(${condition}) is not true`;

export function whereClause(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`` : sql` where ${allOf(conditions)}`;
}

/** That the columns hold one of `keys`. Each column takes one array, however many keys there are. */
export function amongKeys(columns: readonly KeyColumn[], keys: readonly (readonly unknown[])[]): Sql {
  if (keys.length === 1) {
    return allOf(columns.map((column, at) => sql`${sql.raw(column.sql)} = ${sql.val(keys[0]![at])}`));
  }
  const names = sql.raw(columns.map((column) => column.sql).join(', '));
  const arrays = columns.map((_, at) => sql.val(keys.map((key) => key[at])));
  if (columns.length === 1) return sql`${names} = any(${arrays[0]})`;
  const typed = columns.map((column, at) => sql`${arrays[at]}::${sql.raw(column.sqlType)}[]`);
  return sql`(${names}) in (select * from unnest(${sql.join(typed)}))`;
}

export function lockClause({ mode, ifLocked }: RowLock, quotedAlias: string): Sql {
  const strength = mode === 'share' ? 'share' : 'update';
  const waiting = { wait: '', skip: ' skip locked', fail: ' nowait' }[ifLocked ?? 'wait'];
  return sql.raw(` for ${strength} of ${quotedAlias}${waiting}`);
}

/** Makes `%`, `_` and `\` stand for themselves in a LIKE pattern. */
export const escapeLike = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

export const qualifiedColumn = (quotedTable: string, column: string): string =>
  `${quotedTable}.${quoteIdentifier(column)}`;
