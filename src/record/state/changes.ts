import { installHandles } from '../associations/handles.js';
import type { Changes } from '../hooks.js';
import type { Column } from '../mapping/mapping.js';
import { isColumnChanged, readColumn } from './columns.js';
import type { RecordState } from './record-state.js';
import { fromStored } from './stored-values.js';
import { isCollectionChanged } from './value-collections.js';

/** The version is left out: assigning it says which version an edit started from, and is no edit itself. */
export function changedColumns(state: RecordState): Column[] {
  return state.mapping.columns.filter(
    (column) =>
      column.role !== 'version' && column.source.kind !== 'discriminator' && isColumnChanged(state, column),
  );
}

/** Whether a save would write to a table other than the record's own. */
export function hasCollectionChanges(state: RecordState): boolean {
  const { valuesFields, relations } = state.mapping;
  return (
    valuesFields.some((field) => isCollectionChanged(state, field)) ||
    relations.some((relation) => state.usedAssociation(relation)?.hasOwnChanges)
  );
}

export function hasChanges(state: RecordState): boolean {
  installHandles(state);
  return state.isNew || changedColumns(state).length > 0 || hasCollectionChanges(state);
}

export function changesOf(state: RecordState): Changes {
  installHandles(state);
  const changes: Changes = {};
  for (const column of changedColumns(state)) {
    const { source, property } = column;
    if (source.kind === 'reference') {
      const association = state.association(source.relation);
      changes[property] = { from: association.storedId, to: association.id };
    } else {
      const from = fromStored(column.type, state.row[column.index]);
      changes[property] = { from: state.isNew ? null : from, to: readColumn(state, column) };
    }
  }
  return changes;
}
