import { isSql } from '../../database/fragments.js';
import { insertStatements, type OnConflict } from '../../database/row-statements.js';
import { quoteIdentifier } from '../../database/sql.js';
import { QueryError } from '../errors.js';
import type { Column, Mapping } from '../mapping/mapping.js';
import { columnsOf, fieldOf } from '../mapping/navigation.js';
import { databaseOf } from '../query/select.js';
import { build } from '../state/assign.js';
import { readColumn } from '../state/columns.js';
import { atomically } from '../unit/run-unit.js';
import { flushBeforeQuery } from '../unit/statements.js';
import { checkColumnValues, type ColumnValues, columnValues } from './column-values.js';
import { writeRows } from './constraints.js';
import { automaticValue, insertParameter } from './insert.js';
import { syncTracked } from './sync-tracked.js';

/** Options of `upsertAll`. */
export interface UpsertOptions<Name extends string = string> {
  /** The properties of the key or unique index by which a row is known; the key unless given. */
  readonly on?: readonly Name[];
  /** What to overwrite in a row that exists; all that the rows give unless given. `[]` leaves it alone. */
  readonly update?: readonly Name[];
}

/** Inserts rows with no hooks or declared rules. Gives how many were written. */
export async function insertRows(
  mapping: Mapping,
  rows: readonly object[],
  upsert?: UpsertOptions,
): Promise<number> {
  if (mapping.tables.length > 1) {
    throw new QueryError(
      `${mapping.name} is stored in several tables, so it has no bulk insert. Use saveAll() instead.`,
    );
  }
  const given = rows.map((row) => columnValues(mapping, row));
  const columns = mapping.columns.filter((column) => column.insertable);
  const now = new Date();
  const insert = {
    table: mapping.table.sql,
    columns: columns.map(({ name }) => name),
    types: columns.map(({ type }) => type.sqlType),
    rows: given.map((values, at) => parametersOf(mapping, columns, values, at + 1, now)),
    onConflict: upsert && conflictRule(mapping, given, upsert),
  };
  const database = databaseOf(mapping);
  await flushBeforeQuery();
  return atomically(async (unit) => {
    const isWatched = upsert !== undefined && unit.identities.of(database, mapping).size > 0;
    const returning = isWatched ? mapping.key.map(({ name }) => quoteIdentifier(name)) : [];
    const keyRows: unknown[][][] = [];
    let count = 0;
    for (const statement of insertStatements({ ...insert, returning })) {
      const written = await writeRows(unit, mapping, database, statement);
      count += written.rowCount;
      keyRows.push(written.rows);
    }
    await syncTracked(unit, mapping, database, keyRows.flat());
    return count;
  });
}

function parametersOf(
  mapping: Mapping,
  columns: readonly Column[],
  given: ColumnValues,
  row: number,
  now: Date,
): unknown[] {
  if ([...given.values()].some(isSql))
    throw new QueryError('A bulk insert takes values, not SQL. Use kysely() for that.');
  // The class's own initial values apply, and one of them may be different each time.
  const blank = build(mapping, {});
  const valueOf = (column: Column): unknown =>
    given.has(column) ? given.get(column) : (automaticValue(column, now) ?? readColumn(blank, column));
  const values = new Map(columns.map((column) => [column, valueOf(column)]));
  checkColumnValues(mapping, values, row);
  return columns.map((column) => insertParameter(column, values.get(column)));
}

function conflictRule(
  mapping: Mapping,
  given: readonly ColumnValues[],
  { on, update }: UpsertOptions,
): OnConflict {
  const named = (names: readonly string[]): Column[] =>
    names.flatMap((name) => columnsOf(mapping, fieldOf(mapping, name).name));
  const identifying = on ? named(on) : mapping.key;
  const candidates = update ? named(update) : [...new Set(given.flatMap((values) => [...values.keys()]))];
  const overwritten = candidates.filter(
    (column) => column.updatable && !identifying.includes(column) && column.role !== 'version',
  );
  const patchy = overwritten.find((column) => given.some((values) => !values.has(column)));
  if (patchy) {
    throw new QueryError(
      `Only some rows give ${mapping.name}.${patchy.property}, so the others would lose what they have. ` +
        'Give it in every row, or list what to overwrite in { update }.',
    );
  }
  const { updatedAt, version } = mapping.roles;
  const all = overwritten.length > 0 && updatedAt ? [...new Set([...overwritten, updatedAt])] : overwritten;
  return {
    columns: identifying.map(({ name }) => name),
    update: all.map(({ name }) => name),
    increment: version?.name,
  };
}
