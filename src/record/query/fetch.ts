import { type Fragment, sql } from '../../database/fragments.js';
import { isThenable } from '../../support/objects.js';
import type { Awaitable } from '../../support/types.js';
import { hasHook, runHooks } from '../hooks.js';
import type { Mapping } from '../mapping/mapping.js';
import { fillerOf, refresh } from '../state/fill.js';
import { identityInRow } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { stateOf } from '../state/state-of.js';
import { openUnit } from '../unit/ambient.js';
import type { Identities } from '../unit/identity-map.js';
import { writerTo } from '../unit/statements.js';
import { gather } from './cohorts.js';
import { loadEagerValues } from './load-properties.js';
import { runSelect, selectSql } from './select.js';
import { selectionOf } from './selection.js';
import type { QuerySpec } from './spec.js';

/** Where records are read from, and whether the unit of work is to hold on to them. */
export interface Origin {
  readonly database: string;
  readonly tracked: boolean;
}

/** More to select beside the records, and the join that it needs. */
export interface Extras {
  readonly columns: readonly Fragment[];
  readonly join?: string;
}

export interface Fetched {
  readonly states: RecordState[];
  /** For each record its row, in which the extra columns begin at `firstExtra`. */
  readonly rows: readonly unknown[][];
  readonly firstExtra: number;
}

/** The unit's records of a class, unless there is no unit or it is not to track these. */
export function trackedIdentities(mapping: Mapping, { database, tracked }: Origin): Identities | undefined {
  const unit = tracked ? openUnit() : undefined;
  return unit && !unit.settings.readOnly ? unit.identities.of(database, mapping) : undefined;
}

export function recordsSql(spec: QuerySpec, extras?: Extras): Fragment {
  const selection = selectionOf(spec.mapping);
  const own = sql.raw(selection.sql);
  if (!extras) return selectSql(spec, own, selection.from);
  return selectSql(spec, sql.join([own, ...extras.columns]), selection.from + (extras.join ?? ''));
}

/** Runs a query for records. It neither flushes first nor loads their relations. */
export async function fetchRecords(spec: QuerySpec, origin: Origin, extras?: Extras): Promise<Fetched> {
  const { rows } = await runSelect(spec, recordsSql(spec, extras), origin.database);
  const { width } = selectionOf(spec.mapping);
  const states = hydrate(spec.mapping, rows, origin, { locked: !!spec.lock, mayRepeat: !!extras?.join });
  return { states: isThenable(states) ? await states : states, rows, firstExtra: width };
}

/**
 * Makes records of rows. A row that the unit already has gives that record, left as it is,
 * unless the row is `locked`: whoever takes a lock must see what is there now.
 */
export function hydrate(
  mapping: Mapping,
  rows: unknown[][],
  origin: Origin,
  { locked = false, mayRepeat = true } = {},
): Awaitable<RecordState[]> {
  const selection = selectionOf(mapping);
  const identities =
    trackedIdentities(mapping, origin) ?? (mayRepeat ? new Map<unknown, RecordState>() : undefined);
  const fill = fillerOf(mapping);
  const fresh: RecordState[] = [];
  const states = rows.map((row) => {
    const identity = identityInRow(mapping.key, row);
    const known = identities?.get(identity);
    if (known) {
      if (locked) {
        keepRowForRollback(known);
        refresh(known, selection.project(row));
      }
      return known;
    }
    const actual = selection.mappingOf(row);
    const state = stateOf(actual.instantiate(), actual);
    state.status = 'stored';
    state.identity = identity;
    state.database = origin.database;
    (actual === mapping ? fill : fillerOf(actual))(state, selection.project(row));
    identities?.set(identity, state);
    fresh.push(state);
    return state;
  });
  gather(states, origin.tracked);
  markProvisional(fresh, origin);
  const hasMore = selection.hasEagerValues || fresh.some(({ record }) => hasHook(record, 'afterLoad'));
  return hasMore ? complete(states, fresh, selection.hasEagerValues) : states;
}

async function complete(
  states: RecordState[],
  fresh: readonly RecordState[],
  hasEagerValues: boolean,
): Promise<RecordState[]> {
  if (hasEagerValues) await loadEagerValues(states);
  await runHooks(fresh, 'afterLoad');
  return states;
}

/** After a rollback the unit must read these rows afresh: they may hold what was undone, or be gone. */
function markProvisional(fresh: readonly RecordState[], { database, tracked }: Origin): void {
  const writer = tracked && fresh.length > 0 ? writerTo(database) : undefined;
  if (!writer) return;
  for (const state of fresh) writer.provisional.add(state);
  if (!writer.parent) return;
  writer.onRollback(database, () => {
    for (const state of fresh) writer.identities.remove(state);
  });
}

/** Call before a record takes a newer row, so that a rollback takes it back. */
export function keepRowForRollback(state: RecordState): void {
  const { row } = state;
  writerTo(state.database!)?.onRollback(state.database!, () => refresh(state, row, { undoing: true }));
}
