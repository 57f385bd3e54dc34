import { AsyncLocalStorage } from 'node:async_hooks';
import { UnitOfWorkError } from '../errors.js';
import type { Statement } from './statement-log.js';
import type { Unit } from './unit.js';

/** What follows a piece of work through its promises. */
export interface Ambient {
  readonly unit: Unit | undefined;
  /** Where models with no database of their own are stored: a connection's name, or a URL. */
  database: string;
  readonly recorders: readonly Statement[][];
  /** Set while records are validated or saved, whose own queries must not start another flush. */
  readonly flushPaused: boolean;
  /** The request that the work is for, which the log puts on each line. */
  readonly requestId: string | undefined;
}

const OUTSIDE: Ambient = {
  unit: undefined,
  database: 'default',
  recorders: [],
  flushPaused: false,
  requestId: undefined,
};

const storage = new AsyncLocalStorage<Ambient>();

export const ambient = (): Ambient => storage.getStore() ?? OUTSIDE;

/** The present context with some changes. Written out, since spreading objects of many shapes is slow. */
export function ambientWith(changes: Partial<Ambient>): Ambient {
  const outer = ambient();
  return {
    unit: 'unit' in changes ? changes.unit : outer.unit,
    database: changes.database ?? outer.database,
    recorders: changes.recorders ?? outer.recorders,
    flushPaused: changes.flushPaused ?? outer.flushPaused,
    requestId: changes.requestId ?? outer.requestId,
  };
}

export const inAmbient = <T>(context: Ambient, run: () => T): T => storage.run(context, run);

export const withAmbient = <T>(changes: Partial<Ambient>, run: () => T): T =>
  inAmbient(ambientWith(changes), run);

/** The unit that new work would join, if it is still open. */
export function openUnit(): Unit | undefined {
  let unit = ambient().unit;
  while (unit?.status === 'finished') unit = unit.parent;
  return unit?.isAborted ? undefined : unit;
}

/** The unit that new work joins. Work that has outlived its unit is refused: it would commit by itself. */
export function currentUnit(): Unit | undefined {
  const unit = openUnit();
  if (!unit && ambient().unit) throw unitEnded();
  return unit;
}

export function unitEnded(): UnitOfWorkError {
  return new UnitOfWorkError(
    'The unit of work that this belongs to has ended. Await the work inside the unit; to do it later, use ' +
      'afterCommit() or unitOfWork(fn, { independent: true }).',
  );
}
