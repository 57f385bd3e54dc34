import { updateStatement } from '../../database/row-statements.js';
import { RecordStateError, StaleRecordError } from '../errors.js';
import type { Column } from '../mapping/mapping.js';
import { Source } from '../query/source.js';
import { changedColumns } from '../state/changes.js';
import { readColumn } from '../state/columns.js';
import { describeRecord, storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { toParameter } from '../state/stored-values.js';
import type { Unit } from '../unit/unit.js';
import { Checkpoint, needsReadingBack } from './checkpoint.js';
import { writeRows } from './constraints.js';
import { awaitedReferences, unsavedTarget } from './insert.js';

export const staleRecord = (state: RecordState): StaleRecordError =>
  new StaleRecordError(state.record, describeRecord(state));

/** Writes the changed columns of a record. Given a time, it also counts as an edit: the version and timestamp move on. */
export async function updateRecord(
  unit: Unit,
  state: RecordState,
  editedAt: Date | undefined,
): Promise<void> {
  const { mapping } = state;
  const database = state.database!;
  const { version, updatedAt } = mapping.roles;
  const changed = changedColumns(state);
  checkUpdatable(state, changed);

  const checkpoint = new Checkpoint(unit, state, database);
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
  for (const column of changed) row[column.index] = readColumn(state, column) ?? null;
  const key = storedKey(state);
  const byKey = mapping.key.map(({ name, type }, at) => [name, toParameter(type, key[at])] as const);
  const source = new Source(mapping);
  for (const table of mapping.tables) {
    const written = changed.filter((column) => column.table === table);
    if (written.length === 0) continue;
    const computed = mapping.columns.filter(
      (column) => column.table === table && !column.insertable && !column.options.lazy,
    );
    const returned = [...written.filter(needsReadingBack), ...computed];
    const statement = updateStatement({
      table: table.sql,
      set: written.map(({ name, type, index }) => [name, toParameter(type, row[index])]),
      where:
        version?.table === table && expected !== undefined ? [...byKey, [version.name, expected]] : byKey,
      returning: returned.map((column) => source.column(column)),
    });
    const { rows, rowCount } = await writeRows(unit, mapping, database, statement);
    if (rowCount === 0) throw staleRecord(state);
    for (const [at, column] of returned.entries()) checkpoint.accept(row, column, rows[0]![at]);
  }
  state.row = row;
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
