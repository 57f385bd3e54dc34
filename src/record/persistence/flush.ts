import { hasChanges } from '../state/changes.js';
import type { RecordState } from '../state/record-state.js';
import type { Unit } from '../unit/unit.js';
import { dependentsOf, hasFailed } from './graph.js';
import { isValid, saveRecords } from './save.js';

/** Saves the unit's changed records. One that was found invalid, and still is, has been refused and is left alone. */
export async function flush(unit: Unit): Promise<void> {
  const held = [...unit.identities];
  const changed = held.filter(hasChanges);
  if (changed.length === 0) return;
  const refused = new Set<RecordState>();
  for (const state of held.filter(hasFailed)) {
    if (!refused.has(state) && !(await isValid(state))) refuse(state, refused);
  }
  const due = changed.filter((state) => !refused.has(state));
  if (due.length > 0) await saveRecords(due);
}

/** What would have been saved with a refused record, such as the rows of a rejected form, falls with it. */
function refuse(state: RecordState, refused: Set<RecordState>): void {
  if (refused.has(state)) return;
  refused.add(state);
  for (const [dependent] of dependentsOf(state)) refuse(dependent, refused);
  for (const relation of state.mapping.relations) {
    if (relation.kind !== 'children') continue;
    for (const [child, { own }] of state.usedAssociation(relation)?.changes() ?? [])
      if (own) refuse(child, refused);
  }
}
