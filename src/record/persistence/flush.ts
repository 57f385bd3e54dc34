import { hasChanges } from '../state/changes.js';
import type { RecordState } from '../state/record-state.js';
import type { Unit } from '../unit/unit.js';
import { hasFailed } from './graph.js';
import { isValid, saveRecords } from './save.js';

/** Saves the unit's changed records. One that was found invalid, and still is, has been refused and is left alone. */
export async function flush(unit: Unit): Promise<void> {
  const due: RecordState[] = [];
  for (const state of [...unit.identities].filter(hasChanges)) {
    if (!hasFailed(state) || (await isValid(state))) due.push(state);
  }
  if (due.length > 0) await saveRecords(due);
}
