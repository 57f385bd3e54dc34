import type { RowLock } from '../../database/fragments.js';
import { clearRejectedInput } from '../../validation/rejected-input.js';
import { errorsOf } from '../../validation/error-list.js';
import { installHandles } from '../associations/handles.js';
import { RecordStateError } from '../errors.js';
import { runHook } from '../hooks.js';
import { keepRowForRollback, recordsSql } from '../query/fetch.js';
import { notFound } from '../query/find.js';
import { loadEagerValues } from '../query/load-properties.js';
import { runSelect } from '../query/select.js';
import { selectionOf } from '../query/selection.js';
import { unscopedSpec, withKeys } from '../query/spec.js';
import { fillerOf } from '../state/fill.js';
import { publicKey, storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';

/** Options of `reload`. */
export interface ReloadOptions {
  /** Also locks the row until the unit of work ends. */
  readonly lock?: boolean | RowLock;
}

/** Reads a record again, and forgets its pending changes, its errors and its loaded relations. */
export async function reload(state: RecordState, { lock }: ReloadOptions): Promise<void> {
  const { mapping, record } = state;
  if (state.isNew) throw new RecordStateError(`A new ${mapping.name} has no row to reload. Save it first.`);
  const key = storedKey(state);
  const spec = { ...withKeys(unscopedSpec(mapping), [key]), lock: lock === true ? {} : lock || undefined };
  const [row] = (await runSelect(spec, recordsSql(spec), state.database!)).rows;
  if (!row) throw notFound(mapping, publicKey(mapping, key));
  installHandles(state);
  for (const relation of mapping.relations) state.usedAssociation(relation)?.revert();
  keepRowForRollback(state);
  fillerOf(mapping)(state, selectionOf(mapping).project(row));
  errorsOf(record).clear();
  clearRejectedInput(record);
  await loadEagerValues([state]);
  await runHook(state, 'afterLoad');
}
