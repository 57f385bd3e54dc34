import { findByKey } from '../query/find.js';
import { specFor } from '../query/spec.js';
import { changedColumns } from '../state/changes.js';
import { type Fields, readColumn, writeColumn } from '../state/columns.js';
import { publicKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import { isCollectionChanged } from '../state/value-collections.js';
import type { Unit } from '../unit/unit.js';

/** Gives the unit's record for the same row as `detached`, with the pending changes of that one. */
export async function merge(unit: Unit, detached: RecordState): Promise<RecordState> {
  const twin = detached.isNew ? await storedTwinOf(detached) : unit.identities.twinOf(detached);
  if (twin && twin !== detached) copyChanges(detached, twin);
  if (!twin && detached.status === 'stored') unit.identities.add(detached);
  return twin ?? detached;
}

async function storedTwinOf(state: RecordState): Promise<RecordState | undefined> {
  const key = state.mapping.key.map((column) => readColumn(state, column));
  return key.some(isNothing) ? undefined : findByKey(specFor(state.mapping), publicKey(state.mapping, key));
}

function copyChanges(from: RecordState, to: RecordState): void {
  const { mapping } = from;
  const changed = changedColumns(from).filter((column) => column.updatable);
  const copied = new Set(changed.map(({ property }) => property.split('.')[0]!));
  for (const field of mapping.valuesFields) {
    if (isCollectionChanged(from, field) && (from.record as Fields)[field.name]) copied.add(field.name);
  }
  for (const field of mapping.fields.values()) {
    if (field.kind === 'children' || field.kind === 'manyToMany') {
      for (const [{ record }, { isMember, own }] of from.usedAssociation(field)?.changes() ?? []) {
        if (own) to.association(field)[isMember ? 'add' : 'remove']([record]);
      }
    } else if (copied.has(field.name)) {
      if (field.kind === 'reference') to.association(field).copy(from.association(field));
      else (to.record as Fields)[field.name] = (from.record as Fields)[field.name];
    }
  }
  // The changes were made to that version, so they must meet the same conflict check.
  const { version } = mapping.roles;
  if (version && !isNothing(readColumn(from, version))) writeColumn(to, version, readColumn(from, version));
}
