import { InvalidArgumentError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { Listeners } from './listeners.js';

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

export async function runHook(record: object, hook: HookName, changes: Changes = {}): Promise<void> {
  const own: unknown = Reflect.get(record, hook);
  if (typeof own === 'function') await own.call(record, changes);
  for (const listener of listeners.get(hook)!.all) await listener(record, changes);
}

/** Runs a hook on each record in turn. */
export async function runHooks(
  holders: Iterable<{ readonly record: object }>,
  hook: HookName,
): Promise<void> {
  for (const { record } of holders) {
    if (hasHook(record, hook)) await runHook(record, hook);
  }
}
