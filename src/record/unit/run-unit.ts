import { TransactionAbortedError } from '../../database/errors.js';
import type { Awaitable } from '../../support/types.js';
import { runReporting } from '../connection.js';
import { ReadOnlyError } from '../errors.js';
import { type Ambient, ambientWith, currentUnit, inAmbient, unitEnded, withAmbient } from './ambient.js';
import { Unit, type UnitSettings } from './unit.js';

const ATOMIC: UnitSettings = { readOnly: false, isolation: undefined, replicas: false, autoFlush: undefined };
const FLUSH_PAUSED = { flushPaused: true };
// Taken now, since a test may replace it along with the timers.
const nextTick = process.nextTick.bind(process);

/** Runs `body` in `unit`, then commits or rolls back. */
export function runUnit<T>(
  unit: Unit,
  body: () => Awaitable<T>,
  { flushPaused, requestId }: Partial<Ambient> = {},
): Promise<T> {
  const running = settle(unit, body, ambientWith({ unit, flushPaused, requestId }));
  if (!unit.parent) return running;
  const siblings = (unit.parent.running ??= new Set()).add(running);
  const leave = (): void => {
    siblings.delete(running);
    unit.turn.end();
  };
  running.then(leave, leave);
  return running;
}

/** Runs the writes of one call so that all of them happen or none, in the current unit or in its own. */
export function atomically<T>(body: (unit: Unit) => Awaitable<T>): Promise<T> {
  const parent = currentUnit();
  if (parent?.settings.readOnly) throw new ReadOnlyError();
  const isolation = parent?.settings.isolation;
  const unit = new Unit(parent, isolation ? { ...ATOMIC, isolation } : ATOMIC);
  const inTurn = (): Awaitable<T> =>
    unit.turn.tryTake() ? body(unit) : unit.turn.take().then(() => body(unit));
  return runUnit(unit, inTurn, FLUSH_PAUSED);
}

async function settle<T>(unit: Unit, body: () => Awaitable<T>, context: Ambient): Promise<T> {
  let result: T;
  try {
    // A relation loads when it is awaited, and that must happen inside the unit.
    result = await inAmbient(context, () => Promise.resolve(body()));
  } catch (error) {
    return fail(unit, context, error);
  }
  // Work that nobody awaited, but that waits for nothing outside the process, still gets to join.
  if (!unit.parent) await new Promise((resolve) => nextTick(resolve));
  if (!unit.hasOnlyRead) return await commit(unit, context, result);
  unit.status = 'finished';
  return result;
}

async function commit<T>(unit: Unit, context: Ambient, result: T): Promise<T> {
  const { parent, transactions } = unit;
  try {
    if (!parent)
      for (const resource of unit.resources) await inAmbient(context, async () => resource.prepare?.());
    do {
      // A save that nobody awaited is finished, not cut in half.
      while (unit.running?.size) await Promise.allSettled(unit.running);
      for (const transaction of transactions.values()) {
        const failure = transaction.failureOf(unit);
        unit.failure ??= failure instanceof Promise ? await failure : failure;
      }
    } while (unit.running?.size);
    checkKeepable(unit);
    // It has nothing to keep, and undoing its savepoint lets the parent write again at once.
    if (unit.settings.readOnly && parent) await discardWrites(unit);
    unit.status = 'finished';
    if (parent) handOver(unit, parent);
    else for (const transaction of transactions.values()) await transaction.commit();
  } catch (error) {
    return fail(unit, context, error);
  }
  // A nested unit has handed these to its parent.
  for (const resource of unit.resources)
    await afterwards(context, 'Committing a resource', () => resource.commit());
  for (const callback of unit.callbacks) await afterwards(context, 'An afterCommit callback', callback);
  return result;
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

/** Rolls back, and passes the error on. */
async function fail(unit: Unit, context: Ambient, error: unknown): Promise<never> {
  unit.status = 'rolledBack';
  await discardWrites(unit);
  for (const change of unit.undos.splice(0).reverse()) {
    // Databases commit one after another, so an earlier one may have kept its share.
    if (!unit.transactions.get(change.database)?.isCommitted || unit.parent) change.undo();
  }
  for (const resource of unit.resources.splice(0).reverse()) {
    await afterwards(context, 'Rolling back a resource', () => resource.rollback());
  }
  throw error;
}

async function discardWrites(unit: Unit): Promise<void> {
  for (const transaction of unit.transactions.values()) await transaction.discard(unit);
}

function afterwards({ requestId }: Ambient, what: string, callback: () => unknown): Promise<void> {
  return withAmbient({ unit: undefined, flushPaused: false, requestId }, () => runReporting(what, callback));
}
