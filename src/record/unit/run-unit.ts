import { TransactionAbortedError } from '../../database/errors.js';
import type { Awaitable } from '../../support/types.js';
import { runReporting } from '../connection.js';
import { ReadOnlyError } from '../errors.js';
import { type Ambient, currentUnit, unitEnded, withAmbient } from './ambient.js';
import { Unit, type UnitSettings } from './unit.js';

const ATOMIC: UnitSettings = { readOnly: false, isolation: undefined, replicas: false, autoFlush: undefined };

/** Runs `body` in `unit`, then commits or rolls back. */
export function runUnit<T>(unit: Unit, body: () => Awaitable<T>, changes?: Partial<Ambient>): Promise<T> {
  const { parent } = unit;
  if (!parent) return runRoot(unit, body, changes);
  const running = settle(unit, body, changes).finally(() => {
    parent.running.delete(running);
    unit.turn.end();
  });
  parent.running.add(running);
  return running;
}

/** Runs the writes of one call so that all of them happen or none, in the current unit or in its own. */
export async function atomically<T>(body: (unit: Unit) => Awaitable<T>): Promise<T> {
  const parent = currentUnit();
  if (parent?.settings.readOnly) throw new ReadOnlyError();
  const unit = new Unit(parent, { ...ATOMIC, isolation: parent?.settings.isolation });
  const inTurn = async (): Promise<T> => {
    if (!unit.turn.tryTake()) await unit.turn.take();
    return body(unit);
  };
  return runUnit(unit, inTurn, { flushPaused: true });
}

async function runRoot<T>(unit: Unit, body: () => Awaitable<T>, changes?: Partial<Ambient>): Promise<T> {
  const result = await settle(unit, body, changes);
  for (const resource of unit.resources) await afterwards('Committing a resource', () => resource.commit());
  for (const callback of unit.callbacks) await afterwards('An afterCommit callback', callback);
  return result;
}

async function settle<T>(unit: Unit, body: () => Awaitable<T>, changes?: Partial<Ambient>): Promise<T> {
  try {
    const result = await withAmbient({ ...changes, unit }, async () => {
      const value = await body();
      if (!unit.parent) for (const resource of unit.resources) await resource.prepare?.();
      return value;
    });
    await checkKeepable(unit);
    // It has nothing to keep, and undoing its savepoint lets the parent write again at once.
    if (unit.settings.readOnly && unit.parent) await discardWrites(unit);
    unit.status = 'finished';
    if (unit.parent) handOver(unit, unit.parent);
    else for (const transaction of unit.transactions.values()) await transaction.commit();
    return result;
  } catch (error) {
    await rollBack(unit);
    throw error;
  }
}

async function checkKeepable(unit: Unit): Promise<void> {
  do {
    // A save that nobody awaited is finished, not cut in half.
    while (unit.running.size > 0) await Promise.allSettled(unit.running);
    for (const transaction of unit.transactions.values()) unit.failure ??= await transaction.failureOf(unit);
  } while (unit.running.size > 0);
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
