import { getOrCreate } from '../../support/objects.js';
import type { Column, ColumnField, Mapping } from '../mapping/mapping.js';
import { changedColumns } from './changes.js';
import { fieldValue, type Fields, markUnloaded } from './columns.js';
import type { RecordState } from './record-state.js';
import { compileRowReader, isLazy } from './row-reader.js';
import { fromStored, isStored } from './stored-values.js';

type Filler = (state: RecordState, row: unknown[]) => void;

const fillers = new WeakMap<Mapping, Filler>();

const columnsIn = (field: ColumnField): readonly Column[] =>
  field.kind === 'value' ? [field.column] : field.columns;

/** Makes the function that gives a record the values of a row, against which its changes are then measured. */
function compileFiller(mapping: Mapping): Filler {
  const readRow = compileRowReader(mapping);
  const lazy = mapping.columnFields.filter(isLazy).flatMap(columnsIn);
  const later = [...lazy.map(({ property }) => property), ...mapping.valuesFields.map(({ name }) => name)];
  return (state, row) => {
    readRow(state.record, row);
    for (const { index } of lazy) row[index] = undefined;
    for (const property of later) markUnloaded(state, property);
    state.row = row;
  };
}

export function fillerOf(mapping: Mapping): Filler {
  return fillers.get(mapping) ?? getOrCreate(fillers, mapping, () => compileFiller(mapping));
}

/**
 * Brings a record up to date with a newer row, except where it has changes of its own.
 * One with changes also keeps its version, so that saving them still reports the conflict,
 * unless this is only `undoing` an earlier refresh.
 */
export function refresh(state: RecordState, newer: readonly unknown[], { undoing = false } = {}): void {
  const { mapping } = state;
  const kept = new Set(changedColumns(state));
  if (kept.size > 0 && !undoing && mapping.roles.version) kept.add(mapping.roles.version);
  const row = [...newer];
  const keep = (columns: readonly Column[]): boolean => {
    if (!columns.some((column) => kept.has(column))) return false;
    for (const { index } of columns) row[index] = state.row[index];
    return true;
  };
  const moved = ({ type, index }: Column): boolean =>
    !isStored(type, state.row[index], fromStored(type, row[index]));

  for (const field of mapping.columnFields) {
    const columns = columnsIn(field);
    if (keep(columns)) continue;
    if (isLazy(field)) {
      for (const { index } of columns) row[index] = undefined;
      markUnloaded(state, field.name);
    } else if (columns.some(moved)) {
      (state.record as Fields)[field.name] = fieldValue(field, row);
    }
  }
  for (const relation of mapping.relations) {
    if (relation.kind !== 'reference' || keep(relation.columns)) continue;
    if (relation.columns.some(moved)) state.usedAssociation(relation)?.reset();
  }
  state.row = row;
}
