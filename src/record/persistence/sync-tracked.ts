import { compile } from '../../database/fragments.js';
import type { Mapping } from '../mapping/mapping.js';
import { mappingOf } from '../mapping/registry.js';
import { keepRowForRollback, recordsSql } from '../query/fetch.js';
import { selectionOf } from '../query/selection.js';
import { unscopedSpec, withKeys } from '../query/spec.js';
import { refresh } from '../state/fill.js';
import { identityInRow, storedKey } from '../state/keys.js';
import { read } from '../unit/statements.js';
import type { Unit } from '../unit/unit.js';
import { markDeleted } from './delete.js';

/**
 * After a bulk write, brings the unit's records of that class up to date, so that `find` gives no stale one.
 * Given the keys of the rows that were written, it reads only those.
 */
export async function syncTracked(
  unit: Unit,
  written: Mapping,
  database: string,
  keyRows: readonly unknown[][] | undefined,
): Promise<void> {
  const mapping = mappingOf(written.rootType);
  const tracked = unit.identities.of(database, mapping);
  const identityIn = (row: readonly unknown[]): unknown => identityInRow(mapping.key, row);
  const states = keyRows?.flatMap((row) => tracked.get(identityIn(row)) ?? []) ?? [...tracked.values()];
  if (states.length === 0) return;
  const { rows } = await read(
    database,
    compile(recordsSql(withKeys(unscopedSpec(mapping), states.map(storedKey)))),
  );
  const current = new Map(rows.map((row) => [identityIn(row), row]));
  for (const state of states) {
    const row = current.get(state.identity);
    if (!row) {
      markDeleted(unit, state);
      continue;
    }
    keepRowForRollback(state);
    refresh(state, selectionOf(mapping).project(row));
  }
}
