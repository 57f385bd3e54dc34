import { qualifiedColumn } from '../../database/fragments.js';
import { updateStatement } from '../../database/row-statements.js';
import { RecordStateError, StaleRecordError } from '../errors.js';
import type { Column, Table } from '../mapping/mapping.js';
import { Source } from '../query/source.js';
import { changedColumns } from '../state/changes.js';
import { readColumn } from '../state/columns.js';
import { describeRecord, identityInRow, storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { toParameter } from '../state/stored-values.js';
import type { Unit } from '../unit/unit.js';
import { Checkpoint, needsReadingBack, snapshotOf } from './checkpoint.js';
import { writeRows } from './constraints.js';
import { awaitedReferences, unsavedTarget } from './insert.js';

interface Updating {
  readonly state: RecordState;
  readonly checkpoint: Checkpoint;
  readonly changed: readonly Column[];
  readonly row: unknown[];
  /** The version that the row must still have. */
  readonly expected: number | undefined;
}

export const staleRecord = (state: RecordState): StaleRecordError =>
  new StaleRecordError(state.record, describeRecord(state));

/**
 * Writes records of one class that have the same columns changed.
 * Given a time, it also counts as an edit: the version and timestamp move on.
 */
export async function updateRecords(
  unit: Unit,
  states: readonly RecordState[],
  editedAt: Date | undefined,
): Promise<void> {
  const records = states.map((state) => prepare(unit, state, editedAt));
  const { state, changed } = records[0]!;
  for (const table of state.mapping.tables) {
    const written = changed.filter((column) => column.table === table);
    if (written.length > 0) await updateTable(unit, table, written, records);
  }
  for (const record of records) record.state.row = record.row;
}

function prepare(unit: Unit, state: RecordState, editedAt: Date | undefined): Updating {
  const { version, updatedAt } = state.mapping.roles;
  const changed = changedColumns(state);
  checkUpdatable(state, changed);
  const checkpoint = new Checkpoint(unit, state, state.database!);
  const expected = version && editedAt ? Number(readColumn(state, version)) : undefined;
  if (version && expected !== undefined) {
    checkpoint.set(version, expected + 1);
    changed.push(version);
  }
  if (updatedAt && editedAt && !changed.includes(updatedAt)) {
    checkpoint.set(updatedAt, new Date(editedAt));
    changed.push(updatedAt);
  }
  const row = [...state.row];
  for (const column of changed) row[column.index] = snapshotOf(column, readColumn(state, column) ?? null);
  return { state, checkpoint, changed, row, expected };
}

async function updateTable(
  unit: Unit,
  table: Table,
  written: readonly Column[],
  records: readonly Updating[],
): Promise<void> {
  const { mapping, database } = records[0]!.state;
  const { key, roles } = mapping;
  const guard = roles.version?.table === table && records[0]!.expected !== undefined ? [roles.version] : [];
  const computed = mapping.columns.filter(
    (column) => column.table === table && !column.insertable && !column.options.lazy,
  );
  const returned = [...written.filter(needsReadingBack), ...computed];
  // Several rows come back in no order, and are told apart by their keys.
  const identifying = records.length > 1 ? key.map(({ name }) => name) : [];
  const source = new Source(mapping);
  const statement = updateStatement({
    table: table.sql,
    set: written.map(({ name }) => name),
    where: [...key, ...guard].map(({ name }) => name),
    rows: records.map(({ state, row, expected }) => [
      ...written.map(({ type, index }) => toParameter(type, row[index])),
      ...storedKey(state).map((value, at) => toParameter(key[at]!.type, value)),
      ...guard.map(() => expected),
    ]),
    returning: [
      ...identifying.map((name) => qualifiedColumn(source.alias(table), name)),
      ...returned.map((column) => source.column(column)),
    ],
  });
  const { rows, rowCount } = await writeRows(unit, mapping, database!, statement);
  const byIdentity =
    records.length > 1 ? new Map(rows.map((row) => [identityInRow(key, row), row])) : undefined;
  for (const { state, checkpoint, row } of records) {
    const values = byIdentity ? byIdentity.get(state.identity)?.slice(key.length) : rows[0];
    if (rowCount === 0 || (byIdentity && !values)) throw staleRecord(state);
    returned.forEach((column, at) => checkpoint.accept(row, column, values![at]));
  }
}

function checkUpdatable(state: RecordState, changed: readonly Column[]): void {
  const [awaited] = awaitedReferences(state);
  if (awaited) throw unsavedTarget(state, awaited);
  const fixed = changed.find((column) => !column.updatable);
  if (!fixed) return;
  let reason = fixed.insertable ? 'insert-only' : 'read-only';
  if (state.mapping.key.includes(fixed)) reason = 'part of its key';
  throw new RecordStateError(
    `${describeRecord(state)} cannot be saved with another ${fixed.property}, which is ${reason}. Leave it as it was.`,
  );
}
