import { InvalidArgumentError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { Listeners } from './listeners.js';
import type { RecordState } from './state/record-state.js';
import { ambient, withAmbient } from './unit/ambient.js';

const HOOKS = [
  'beforeValidate',
  'afterValidate',
  'beforeSave',
  'afterSave',
  'beforeCreate',
  'afterCreate',
  'beforeUpdate',
  'afterUpdate',
  'beforeDelete',
  'afterDelete',
  'afterLoad',
  'afterCommit',
] as const;

/** The name of a method that a record may have to take part in its own life cycle. */
export type HookName = (typeof HOOKS)[number];

/** The old and new value of each changed property. A reference gives its keys. */
export type Changes = Record<string, { readonly from: unknown; readonly to: unknown }>;

type Listener = (record: object, changes: Changes) => unknown;

const listeners = new Map(HOOKS.map((hook) => [hook, new Listeners<Listener>()]));

/**
 * Runs `listener` for every record of any class, after the record's own hook of that name.
 * Gives the function that stops it.
 *
 * @example onRecord('afterUpdate', (record, changes) => audit(record, changes))
 */
export function onRecord(hook: HookName, listener: Listener): () => void {
  const list = listeners.get(hook);
  if (!list) throw new InvalidArgumentError(`There is no hook "${hook}".${suggest(hook, HOOKS)}`);
  return list.add(listener);
}

/** Whether there is anything to run, so that callers can spare a promise for each record. */
export function hasHook(record: object, hook: HookName): boolean {
  return hook in record || listeners.get(hook)!.all.length > 0;
}

/** Runs a record's own code with its database as the chosen one, wherever the call came from. */
export function inDatabaseOf<T>({ mapping }: RecordState, database: string | undefined, run: () => T): T {
  const isThere = mapping.database !== undefined || database === undefined || database === ambient().database;
  return isThere ? run() : withAmbient({ database }, run);
}

/** `database` is where a new record is going. */
export function runHook(
  state: RecordState,
  hook: HookName,
  changes: Changes = {},
  database = state.database,
): Promise<void> {
  const { record } = state;
  return inDatabaseOf(state, database, async () => {
    const own: unknown = Reflect.get(record, hook);
    if (typeof own === 'function') await own.call(record, changes);
    for (const listener of listeners.get(hook)!.all) await listener(record, changes);
  });
}

/** Runs a hook on each stored record in turn. */
export async function runHooks(states: Iterable<RecordState>, hook: HookName): Promise<void> {
  for (const state of states) {
    if (hasHook(state.record, hook)) await runHook(state, hook);
  }
}

export const isHookName = (name: string): boolean => listeners.has(name as HookName);
