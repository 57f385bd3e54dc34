import { randomUUID } from 'node:crypto';
import { DEFAULT, insertStatements } from '../../database/row-statements.js';
import { getOrCreate } from '../../support/objects.js';
import { RelationError } from '../errors.js';
import type { Column, Mapping, Reference, Table } from '../mapping/mapping.js';
import { Source } from '../query/source.js';
import { markUnloaded, readColumn } from '../state/columns.js';
import { identityInRow } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing, toParameter } from '../state/stored-values.js';
import type { Unit } from '../unit/unit.js';
import { Checkpoint, needsReadingBack, snapshotOf } from './checkpoint.js';
import { writeRows } from './constraints.js';

/** A record, and the database that it is written to. */
export interface Placed {
  readonly state: RecordState;
  readonly database: string;
}

interface Inserting {
  readonly state: RecordState;
  readonly checkpoint: Checkpoint;
  readonly row: unknown[];
}

const NO_REFERENCES: readonly Reference[] = [];

/** Splits records into those that one statement can serve. */
export function batchesOf<T extends Placed>(records: readonly T[]): T[][] {
  const first = records[0];
  const isLikeFirst = ({ state, database }: T): boolean =>
    state.mapping === first!.state.mapping && database === first!.database;
  if (first && records.every(isLikeFirst)) return [[...records]];
  const batches = new Map<Mapping, Map<string, T[]>>();
  for (const record of records) {
    const byDatabase = getOrCreate(batches, record.state.mapping, () => new Map<string, T[]>());
    getOrCreate(byDatabase, record.database, () => []).push(record);
  }
  return [...batches.values()].flatMap((byDatabase) => [...byDatabase.values()]);
}

/** The references of a record that point to one which is not stored yet. */
export function awaitedReferences(state: RecordState): readonly Reference[] {
  if (!state.usesRelations) return NO_REFERENCES;
  return state.mapping.relations.filter(
    (relation): relation is Reference =>
      relation.kind === 'reference' && !!state.usedAssociation(relation)?.awaitsTarget,
  );
}

export function unsavedTarget(state: RecordState, { name }: Reference): RelationError {
  return new RelationError(
    `${state.mapping.name}.${name} points to a record that cannot be inserted first. If they point to each other, ` +
      'make one reference nullable. If this is in a hook of that record, move it to afterCreate or afterSave.',
  );
}

/**
 * Yields batches to insert, each after those that it refers to.
 * Where records refer to each other, one goes first with a null that an update must then fill.
 */
export function* inInsertOrder<T extends Placed>(records: readonly T[]): Generator<T[]> {
  if (records.every(({ state }) => awaitedReferences(state).length === 0)) return yield* batchesOf(records);
  const canWait = ({ options }: Reference): boolean => !!options.nullable && !options.insertOnly;
  const waiting = new Map(records.map((record, position) => [record, position]));
  const referrers = new Map<RecordState | undefined, T[]>();
  for (const record of records) {
    for (const reference of awaitedReferences(record.state))
      getOrCreate(referrers, record.state.association(reference).members()[0], () => []).push(record);
  }
  for (let candidates = records; waiting.size > 0;) {
    let ready = candidates.filter(({ state }) => awaitedReferences(state).length === 0);
    if (ready.length === 0)
      ready = [...waiting.keys()].filter(({ state }) => awaitedReferences(state).every(canWait));
    if (ready.length === 0) {
      const { state } = waiting.keys().next().value!;
      throw unsavedTarget(state, awaitedReferences(state)[0]!);
    }
    yield* batchesOf(ready);
    for (const record of ready) waiting.delete(record);
    candidates = [...new Set(ready.flatMap(({ state }) => referrers.get(state) ?? []))]
      .filter((record) => waiting.has(record))
      .sort((a, b) => waiting.get(a)! - waiting.get(b)!);
  }
}

/** What Railkeep itself puts in a column of a new row that has nothing for it. */
export function automaticValue(column: Column, now: Date): unknown {
  if (column.generated === 'uuid') return randomUUID();
  if (column.role === 'createdAt' || column.role === 'updatedAt') return new Date(now);
  return undefined;
}

export function insertParameter(column: Column, value: unknown): unknown {
  const hasDefault = column.generated === 'identity' || column.options.defaultSql !== undefined;
  const wantsDefault = value === undefined || (value === null && !column.nullable && !column.sparse);
  return hasDefault && wantsDefault ? DEFAULT : toParameter(column.type, value);
}

/** Inserts new records of one class. */
export async function insertBatch(unit: Unit, batch: readonly Placed[], now: Date): Promise<void> {
  const {
    database,
    state: { mapping },
  } = batch[0]!;
  const automatic = mapping.columns.filter((column) => column.generated === 'uuid' || column.role);
  const records = batch.map(({ state }): Inserting => {
    const checkpoint = new Checkpoint(unit, state, database);
    for (const column of automatic) {
      const value = isNothing(readColumn(state, column)) ? automaticValue(column, now) : undefined;
      if (value !== undefined) checkpoint.set(column, value);
    }
    const row = mapping.columns.map((column) => snapshotOf(column, readColumn(state, column)));
    for (const { columns } of awaitedReferences(state)) for (const { index } of columns) row[index] = null;
    return { state, checkpoint, row };
  });
  for (const table of mapping.tables) await insertInto(unit, database, table, records);
  const neverRead = mapping.columns.filter((column) => column.options.lazy && !column.insertable);
  for (const { state, row } of records) {
    state.row = row;
    state.status = 'stored';
    state.database = database;
    state.identity = identityInRow(mapping.key, row);
    unit.identities.add(state);
    for (const { property } of neverRead) markUnloaded(state, property);
  }
}

async function insertInto(
  unit: Unit,
  database: string,
  table: Table,
  records: readonly Inserting[],
): Promise<void> {
  const { mapping } = records[0]!.state;
  const own = mapping.columns.filter((column) => column.table === table);
  const isRoot = table === mapping.tables[0];
  const written = [...(isRoot ? [] : mapping.key), ...own.filter((column) => column.insertable)];
  const returned = own.filter((column) =>
    column.insertable
      ? needsReadingBack(column) || column.generated || column.options.defaultSql !== undefined
      : !column.options.lazy,
  );
  const source = new Source(mapping);
  const rows = records.map(({ state, row }) =>
    written.map((column) => {
      const isSettledKey = !isRoot && column.index < mapping.key.length;
      return insertParameter(column, isSettledKey ? readColumn(state, column) : row[column.index]);
    }),
  );
  const columns = written.map(({ name }) => name);
  let next = 0;
  for (const statement of insertStatements({
    table: table.sql,
    columns,
    types: written.map(({ type }) => type.sqlType),
    rows,
    returning: returned.map((each) => source.column(each)),
  })) {
    for (const values of (await writeRows(unit, mapping, database, statement)).rows) {
      const { checkpoint, row } = records[next++]!;
      returned.forEach((column, at) => checkpoint.accept(row, column, values[at]));
    }
  }
}
