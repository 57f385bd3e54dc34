import { TransactionAbortedError } from '../../database/errors.js';
import { andThen } from '../../support/and-then.js';
import type { Awaitable } from '../../support/types.js';
import { runReporting } from '../connection.js';
import { ReadOnlyError } from '../errors.js';
import { type Ambient, currentUnit, unitEnded, withAmbient } from './ambient.js';
import { Unit, type UnitSettings } from './unit.js';

const ATOMIC: UnitSettings = { readOnly: false, isolation: undefined, replicas: false, autoFlush: undefined };

/** Runs `body` in `unit`, then commits or rolls back. */
export function runUnit<T>(unit: Unit, body: () => Awaitable<T>, changes?: Partial<Ambient>): Promise<T> {
  const { parent } = unit;
  if (!parent) return settle(unit, body, changes);
  const siblings = (parent.running ??= new Set());
  const running = settle(unit, body, changes).finally(() => {
    siblings.delete(running);
    unit.turn.end();
  });
  siblings.add(running);
  return running;
}

/** Runs the writes of one call so that all of them happen or none, in the current unit or in its own. */
export async function atomically<T>(body: (unit: Unit) => Awaitable<T>): Promise<T> {
  const parent = currentUnit();
  if (parent?.settings.readOnly) throw new ReadOnlyError();
  const unit = new Unit(parent, { ...ATOMIC, isolation: parent?.settings.isolation });
  const inTurn = (): Awaitable<T> =>
    unit.turn.tryTake() ? body(unit) : unit.turn.take().then(() => body(unit));
  return runUnit(unit, inTurn, { flushPaused: true });
}

async function settle<T>(unit: Unit, body: () => Awaitable<T>, changes?: Partial<Ambient>): Promise<T> {
  const prepare = (value: T): Awaitable<T> =>
    unit.parent || unit.resources.length === 0 ? value : prepareResources(unit).then(() => value);
  let result: T;
  try {
    result = await withAmbient({ ...changes, unit }, () => andThen(body(), prepare));
    if (unit.running || unit.transactions.size > 0) await waitForWrites(unit);
    checkKeepable(unit);
    // It has nothing to keep, and undoing its savepoint lets the parent write again at once.
    if (unit.settings.readOnly && unit.parent) await discardWrites(unit);
    unit.status = 'finished';
    if (unit.parent) handOver(unit, unit.parent);
    else for (const transaction of unit.transactions.values()) await transaction.commit();
  } catch (error) {
    await rollBack(unit);
    throw error;
  }
  // A nested unit has handed these to its parent.
  for (const resource of unit.resources) await afterwards('Committing a resource', () => resource.commit());
  for (const callback of unit.callbacks) await afterwards('An afterCommit callback', callback);
  return result;
}

async function prepareResources(unit: Unit): Promise<void> {
  for (const resource of unit.resources) await resource.prepare?.();
}

async function waitForWrites(unit: Unit): Promise<void> {
  do {
    // A save that nobody awaited is finished, not cut in half.
    while (unit.running?.size) await Promise.allSettled(unit.running);
    for (const transaction of unit.transactions.values()) unit.failure ??= await transaction.failureOf(unit);
  } while (unit.running?.size);
}

function checkKeepable(unit: Unit): void {
  if (unit.isAborted) throw unitEnded();
  if (!unit.failure) return;
  throw new TransactionAbortedError(
    'The unit of work was rolled back, because one of its statements failed and the error was caught. ' +
      'To carry on after such an error, run the statement in a nested unitOfWork() and catch outside that.',
    { cause: unit.failure },
  );
}

function handOver(unit: Unit, parent: Unit): void {
  for (const transaction of unit.transactions.values()) transaction.keep(unit);
  for (const undo of unit.undos.splice(0)) parent.undos.push(undo);
  for (const resource of unit.resources.splice(0)) parent.resources.push(resource);
  for (const callback of unit.callbacks.splice(0)) parent.callbacks.push(callback);
}

async function rollBack(unit: Unit): Promise<void> {
  unit.status = 'rolledBack';
  await discardWrites(unit);
  for (const { database, run } of unit.undos.splice(0).reverse()) {
    // Databases commit one after another, so an earlier one may have kept its share.
    if (!unit.transactions.get(database)?.isCommitted || unit.parent) run();
  }
  for (const resource of unit.resources.splice(0).reverse()) {
    await afterwards('Rolling back a resource', () => resource.rollback());
  }
}

async function discardWrites(unit: Unit): Promise<void> {
  for (const transaction of unit.transactions.values()) await transaction.discard(unit);
}

function afterwards(what: string, callback: () => unknown): Promise<void> {
  return withAmbient({ unit: undefined, flushPaused: false }, () => runReporting(what, callback));
}
