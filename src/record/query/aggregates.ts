import { type Fragment, sql } from '../../database/fragments.js';
import { QueryError } from '../errors.js';
import { fromStored } from '../state/stored-values.js';
import { flushBeforeQuery } from '../unit/statements.js';
import { resolveScalar } from './paths.js';
import { databaseOf, runSelect, selectSql } from './select.js';
import { Source } from './source.js';
import type { Expression, QuerySpec } from './spec.js';

/** An SQL function over the rows that a query finds, and how to read its result. */
export interface Aggregate {
  readonly name: string;
  readonly argument: Expression;
  readonly read: (stored: unknown) => unknown;
}

export const COUNT: Aggregate = { name: 'count', argument: () => sql`1`, read: Number };

const NUMBER_READERS: Record<string, (stored: unknown) => unknown> = {
  integer: Number,
  float: Number,
  bigint: (stored) => BigInt(String(stored)),
  decimal: String,
};

export function aggregateFor(spec: QuerySpec, name: 'sum' | 'avg' | 'min' | 'max', path: string): Aggregate {
  const { expression: argument, column } = resolveScalar(spec.mapping, path);
  if (name === 'min' || name === 'max')
    return { name, argument, read: (stored) => fromStored(column.type, stored) };
  const exact = NUMBER_READERS[column.typeName];
  if (!exact)
    throw new QueryError(`${spec.mapping.name}.${path} is not a number, so it has no sum or average.`);
  if (name === 'sum') return { name, argument, read: (stored) => exact(stored ?? 0) };
  const average = column.typeName === 'decimal' ? String : Number;
  return { name, argument, read: (stored) => (stored === null ? null : average(stored)) };
}

export async function aggregate(spec: QuerySpec, { name, argument, read }: Aggregate): Promise<unknown> {
  const rows = selectSql(withoutIdleOrder(spec), sql`${argument(new Source(spec.mapping))} as value`);
  const [row] = await run(spec, sql`select ${sql.raw(name)}(value) from (${rows}) as found`);
  return read(row![0]);
}

/** The aggregate for each value of a property, in the order of those values. */
export async function aggregateBy(
  spec: QuerySpec,
  path: string,
  { name, argument, read }: Aggregate,
): Promise<Map<unknown, unknown>> {
  const source = new Source(spec.mapping);
  const { expression, column } = resolveScalar(spec.mapping, path);
  const rows = selectSql(
    withoutIdleOrder(spec),
    sql`${expression(source)} as label, ${argument(source)} as value`,
  );
  const groups = await run(
    spec,
    sql`select label, ${sql.raw(name)}(value) from (${rows}) as found group by 1 order by 1`,
  );
  return new Map(groups.map(([label, value]) => [fromStored(column.type, label), read(value)]));
}

export async function exists(spec: QuerySpec): Promise<boolean> {
  const first = { ...spec, orderings: [], limit: Math.min(spec.limit ?? 1, 1) };
  return (await run(spec, selectSql(first, sql`1`))).length > 0;
}

/** The values of some properties, row by row, with no records made. */
export async function project(spec: QuerySpec, paths: readonly string[]): Promise<unknown[][]> {
  const source = new Source(spec.mapping);
  const scalars = paths.map((path) => resolveScalar(spec.mapping, path));
  const rows = await run(
    spec,
    selectSql(spec, sql.join(scalars.map(({ expression }) => expression(source)))),
  );
  return rows.map((row) => scalars.map(({ column }, at) => fromStored(column.type, row[at])));
}

/** Order only matters to an aggregate where it decides which rows count. */
function withoutIdleOrder(spec: QuerySpec): QuerySpec {
  return spec.limit === undefined && spec.offset === undefined ? { ...spec, orderings: [] } : spec;
}

async function run(spec: QuerySpec, statement: Fragment): Promise<unknown[][]> {
  await flushBeforeQuery();
  return (await runSelect(spec, statement, databaseOf(spec.mapping))).rows;
}
