import { allOf, compile, Fragment, isSql, sql } from '../../database/fragments.js';
import { QueryError } from '../errors.js';
import type { Column, Mapping, Table } from '../mapping/mapping.js';
import { databaseOf, runSelect, selectSql } from '../query/select.js';
import { Source } from '../query/source.js';
import { conditionsOf, holdsKeys, type QuerySpec } from '../query/spec.js';
import { keyInRow } from '../state/keys.js';
import { toParameter } from '../state/stored-values.js';
import { atomically } from '../unit/run-unit.js';
import { flushBeforeQuery } from '../unit/statements.js';
import { checkColumnValues, type ColumnValues, columnValues } from './column-values.js';
import { writeRows } from './constraints.js';
import { syncTracked } from './sync-tracked.js';

/** Options of `updateAll` and `deleteAll`. */
export interface BulkOptions {
  /** Says that a query with no filter is meant to change every row. */
  readonly unfiltered?: boolean;
}

export async function updateRows(spec: QuerySpec, given: object, options: BulkOptions): Promise<number> {
  const { mapping } = spec;
  requireFilter(spec, 'updateAll', options);
  const values = columnValues(mapping, given);
  if (values.size === 0)
    throw new QueryError(`updateAll() of ${mapping.name} was given no values. Name at least one.`);
  const fixed = [...values.keys()].find((column) => !column.updatable);
  if (fixed)
    throw new QueryError(
      `${mapping.name}.${fixed.property} cannot be changed once it is stored. Leave it out.`,
    );
  checkColumnValues(mapping, values);
  return setColumns(spec, values);
}

export async function deleteRows(
  spec: QuerySpec,
  options: BulkOptions & { readonly permanently?: boolean },
): Promise<number> {
  const { roles, tables } = spec.mapping;
  requireFilter(spec, 'deleteAll', options);
  if (roles.deletedAt && !options.permanently)
    return setColumns(spec, new Map([[roles.deletedAt, new Date()]]));
  return changeRows(
    spec,
    tables.toReversed().map((table) => [table, sql`delete from ${sql.raw(table.sql)}`]),
  );
}

function requireFilter(
  { mapping, conditions }: QuerySpec,
  method: string,
  { unfiltered }: BulkOptions,
): void {
  if (conditions.length > 0 || unfiltered === true) return;
  throw new QueryError(
    `${method}() would change every ${mapping.name}. Add a where(), or pass { unfiltered: true } if that is meant.`,
  );
}

function setColumns(spec: QuerySpec, values: ColumnValues): Promise<number> {
  const { version, updatedAt } = spec.mapping.roles;
  if (version && !values.has(version)) values.set(version, sql`${sql.id(version.name)} + 1`);
  if (updatedAt && !values.has(updatedAt)) values.set(updatedAt, new Date());
  const statements = spec.mapping.tables.flatMap((table): [Table, Fragment][] => {
    const assignments = [...values]
      .filter(([column]) => column.table === table)
      .map(([column, value]) => sql`${sql.id(column.name)} = ${assigned(column, value)}`);
    return assignments.length === 0
      ? []
      : [[table, sql`update ${sql.raw(table.sql)} set ${sql.join(assignments)}`]];
  });
  return changeRows(spec, statements);
}

function assigned({ type }: Column, value: unknown): Fragment {
  if (value instanceof Fragment) return value;
  return isSql(value) ? sql.given(value) : sql.val(toParameter(type, value));
}

/** Runs each statement on its table's share of the rows that the query finds. */
async function changeRows(
  spec: QuerySpec,
  statements: readonly (readonly [Table, Fragment])[],
): Promise<number> {
  const { mapping } = spec;
  const database = databaseOf(mapping);
  await flushBeforeQuery();
  return atomically(async (unit) => {
    const conditionFor = await rowsOf(spec, database);
    const tracked = unit.identities.of(database, mapping).size;
    let count = 0;
    let keyRows: unknown[][] = [];
    for (const [table, head] of statements) {
      const change = sql`${head} where ${conditionFor(table)}`;
      const statement = tracked === 0 ? change : withSomeKeys(change, mapping, tracked);
      const { rows, rowCount } = await writeRows(unit, mapping, database, compile(statement));
      count = tracked === 0 ? rowCount : Number(rows[0]?.at(-1) ?? 0);
      keyRows = rows;
    }
    await syncTracked(unit, mapping, database, keyRows.length === count ? keyRows : undefined);
    return count;
  });
}

/** Gives the keys of at most `most` changed rows, each with how many there are in all. */
function withSomeKeys(change: Fragment, { key }: Mapping, most: number): Fragment {
  const names = sql.join(key.map(({ name }) => sql.id(name)));
  return sql`with changed as (${change} returning ${names}) select *, count(*) over () from changed limit ${most}`;
}

async function rowsOf(spec: QuerySpec, database: string): Promise<(table: Table) => Fragment> {
  const { mapping } = spec;
  const source = new Source(mapping);
  if (mapping.tables.length === 1 && spec.limit === undefined && spec.offset === undefined) {
    return () => allOf(conditionsOf(spec, source));
  }
  // An update has no limit or join of its own, and the first statement may change what the filter finds.
  const locking = { ...spec, lock: spec.lock ?? {} };
  const list = sql.raw(mapping.key.map((column) => source.column(column)).join(', '));
  const keys = (await runSelect(locking, selectSql(locking, list), database)).rows.map((row) =>
    keyInRow(mapping.key, row),
  );
  const names = mapping.key.map(({ name }) => name);
  return (table) => holdsKeys(source.referringColumns(table, names, mapping), mapping.key, keys);
}
