import type { RawBuilder } from 'kysely';
import { compileExpression } from './kysely.js';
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

/** A piece of Railkeep's own SQL. Kysely's tree of frozen nodes took longer to build than a row does to read. */
export class Fragment {
  constructor(
    readonly texts: readonly string[],
    /** What stands between the texts: fragments, a program's own SQL, or parameters. */
    readonly values: readonly unknown[],
  ) {}
}

/** A program's SQL inside a fragment. Nothing but this wrapper makes a value count as SQL. */
class Given {
  constructor(readonly expression: Sql) {}
}

const NOTHING: readonly unknown[] = [];
const AROUND = ['', ''];

/** The tag for Railkeep's own statements. A value that is no fragment becomes a parameter. */
export function sql(texts: TemplateStringsArray, ...values: unknown[]): Fragment {
  return new Fragment(texts, values);
}

sql.raw = (text: string): Fragment => new Fragment([text], NOTHING);
sql.val = (value: unknown): Fragment => new Fragment(AROUND, [value]);
sql.id = (name: string): Fragment => sql.raw(quoteIdentifier(name));
sql.given = (expression: Sql): Fragment => new Fragment(AROUND, [new Given(expression)]);
sql.join = (parts: readonly unknown[], separator = ', '): Fragment => {
  const texts = parts.map((_, at) => (at === 0 ? '' : separator));
  texts.push('');
  return new Fragment(texts, parts);
};

export const EMPTY: Fragment = sql``;
export const NEVER: Fragment = sql`false`;

export function compile(fragment: Fragment): CompiledSql {
  const parameters: unknown[] = [];
  return { sql: textOf(fragment, parameters), parameters };
}

function textOf({ texts, values }: Fragment, parameters: unknown[]): string {
  let text = texts[0]!;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value instanceof Fragment) text += textOf(value, parameters);
    else if (value instanceof Given) text += compileExpression(value.expression, parameters);
    else text += `$${parameters.push(value)}`;
    text += texts[at + 1]!;
  }
  return text;
}

export function isSql(value: unknown): value is Sql {
  return typeof (value as Partial<Sql> | null | undefined)?.toOperationNode === 'function';
}

export function allOf(conditions: readonly Fragment[]): Fragment {
  return conditions.length < 2 ? (conditions[0] ?? sql`true`) : sql.join(conditions, ' and ');
}

export function anyOf(conditions: readonly Fragment[]): Fragment {
  return conditions.length === 0 ? NEVER : sql`(${sql.join(conditions, ' or ')})`;
}

/** Unlike SQL's `not`, true where the condition is unknown because of a null. */
export const not = (condition: Fragment): Fragment => sql`(${condition}) is not true`;

export function whereClause(conditions: readonly Fragment[]): Fragment {
  return conditions.length === 0 ? EMPTY : sql` where ${allOf(conditions)}`;
}

/** That the columns hold one of `keys`. Each column takes one array, however many keys there are. */
export function amongKeys(columns: readonly KeyColumn[], keys: readonly (readonly unknown[])[]): Fragment {
  if (keys.length === 1)
    return allOf(columns.map((column, at) => sql`${sql.raw(column.sql)} = ${keys[0]![at]}`));
  const names = sql.raw(columns.map((column) => column.sql).join(', '));
  const arrays = columns.map((_, at) => keys.map((key) => key[at]));
  if (columns.length === 1) return sql`${names} = any(${arrays[0]})`;
  const typed = columns.map((column, at) => sql`${arrays[at]}::${sql.raw(column.sqlType)}[]`);
  return sql`(${names}) in (select * from unnest(${sql.join(typed)}))`;
}

export function lockClause({ mode, ifLocked }: RowLock, quotedAlias: string): Fragment {
  const strength = mode === 'share' ? 'share' : 'update';
  const waiting = { wait: '', skip: ' skip locked', fail: ' nowait' }[ifLocked ?? 'wait'];
  return sql.raw(` for ${strength} of ${quotedAlias}${waiting}`);
}

/** Makes `%`, `_` and `\` stand for themselves in a LIKE pattern. */
export const escapeLike = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

export const qualifiedColumn = (quotedTable: string, column: string): string =>
  `${quotedTable}.${quoteIdentifier(column)}`;
