import type { IsolationLevel } from '../database/types.js';
import { InvalidArgumentError } from '../support/errors.js';
import { andThen } from '../support/and-then.js';
import type { Awaitable } from '../support/types.js';
import { activeConnection } from './connection.js';
import { UnitOfWorkError } from './errors.js';
import { flush } from './persistence/flush.js';
import { merge } from './persistence/merge.js';
import { existingState } from './state/record-state.js';
import { stateOf } from './state/state-of.js';
import { type Ambient, ambient, currentUnit, openUnit, unitEnded, withAmbient } from './unit/ambient.js';
import { runUnit } from './unit/run-unit.js';
import { type Resource, Unit, type UnitSettings } from './unit/unit.js';

/** Options of `unitOfWork`. A nested unit keeps those of the one around it unless it says otherwise. */
export interface UnitOfWorkOptions {
  /** `auto` saves changed records without `save()`, before each query and at the end. Default: `manual`. */
  readonly flush?: 'manual' | 'auto';
  /** Records are not tracked, and a write throws `ReadOnlyError`. */
  readonly readOnly?: boolean;
  /** Has its own records and transaction, which commits whatever becomes of the unit around it. */
  readonly independent?: boolean;
  /** The transaction then begins at the first read. Default: the database's, begun at the first write. */
  readonly isolation?: IsolationLevel;
  /** `false` reads from the primary even before the first write. */
  readonly replicas?: boolean;
}

/**
 * A unit of work, as the function that runs in it sees it.
 *
 * @example
 * ```ts
 * await unitOfWork(async (work) => {
 *   await order.save();
 *   work.afterCommit(() => sendReceipt(order));
 * });
 * ```
 */
export class UnitOfWork {
  readonly #unit: Unit;
  readonly #ambient: Ambient;

  /** @internal */
  constructor(unit: Unit, context: Ambient) {
    this.#unit = unit;
    this.#ambient = context;
  }

  /** Runs `callback` once the outermost unit has committed, and never otherwise. Its error is logged. */
  afterCommit(callback: () => unknown): void {
    this.#open.afterCommit(callback);
  }

  /** Has something other than a database commit or roll back with this unit. */
  enlist(resource: Resource): void {
    // It is told the outcome after the choice of database has ended.
    const { database } = ambient();
    const told = (step: keyof Resource) => (): unknown => withAmbient({ database }, () => resource[step]?.());
    this.#open.resources.push({
      prepare: told('prepare'),
      commit: told('commit'),
      rollback: told('rollback'),
    });
  }

  /** Saves every tracked record that has changed. */
  async flush(): Promise<void> {
    await flush(this.#open);
  }

  /** Whether the unit tracks this very object. */
  contains(record: object): boolean {
    const state = existingState(record);
    return state !== undefined && this.#unit.identities.twinOf(state) === state;
  }

  /** Stops tracking a record: a flush passes it over, and the next query reads its row afresh. */
  evict(record: object): void {
    this.#unit.identities.remove(stateOf(record));
  }

  /** Brings in a record from elsewhere. Gives the unit's record for that row, with the other's pending changes. */
  async merge<T extends object>(record: T): Promise<T> {
    return (await merge(this.#open, stateOf(record))).record as T;
  }

  /** Like `withDatabase`, for the rest of this unit. A filter calls it to choose a request's database. */
  useDatabase(database: string): void {
    this.#ambient.database = checkedDatabase(database);
  }

  get #open(): Unit {
    let unit = this.#unit;
    while (unit.status === 'finished' && unit.parent) unit = unit.parent;
    if (unit.status !== 'open' || unit.isAborted) throw unitEnded();
    return unit;
  }
}

/**
 * Runs `body` as one unit of work: it commits when `body` resolves, and rolls back when it throws.
 * Inside another unit it is a savepoint.
 *
 * @example
 * await unitOfWork(async (work) => {
 *   await order.save();
 *   work.afterCommit(() => sendReceipt(order));
 * });
 */
export async function unitOfWork<T>(
  body: (work: UnitOfWork) => Awaitable<T>,
  options: UnitOfWorkOptions = {},
): Promise<T> {
  return await runInNewUnit(() => body(currentUnitOfWork()), options);
}

/** Like `unitOfWork`, for a body that needs no `UnitOfWork`. `requestId` is for the log. */
export function runInNewUnit<T>(
  body: () => Awaitable<T>,
  options: UnitOfWorkOptions,
  requestId?: string,
): Promise<T> {
  const parent = options.independent ? undefined : currentUnit();
  const unit: Unit = new Unit(
    parent,
    settingsFor(options, parent, () => flush(unit)),
    options.independent ? openUnit() : parent,
  );
  const { autoFlush } = unit.settings;
  const finish = (result: T): Awaitable<T> =>
    ambient().flushPaused ? result : autoFlush!().then(() => result);
  const run = autoFlush ? () => andThen(body(), finish) : body;
  return runUnit(unit, run, { flushPaused: parent ? undefined : false, requestId });
}

/**
 * The unit of work that is running, such as a request's. Throws where there is none.
 *
 * @example
 * ```ts
 * currentUnitOfWork().afterCommit(() => sendReceipt(order));
 * ```
 */
export function currentUnitOfWork(): UnitOfWork {
  const unit = currentUnit();
  if (!unit) throw new UnitOfWorkError('There is no unit of work here. Wrap the code in unitOfWork().');
  return new UnitOfWork(unit, ambient());
}

/**
 * Runs `body` with another database in place of the default: a connection's name, or a `postgres://` URL.
 * Models that name their own database stay there.
 *
 * @example await withDatabase(tenant.databaseUrl, () => Invoice.count())
 */
export async function withDatabase<T>(database: string, body: () => Awaitable<T>): Promise<T> {
  return withAmbient({ database: checkedDatabase(database) }, async () => await body());
}

type AsyncMethodDecorator = <Method extends (...args: never[]) => Promise<unknown>>(
  prototype: object,
  name: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/**
 * Runs a method in a unit of work. The method must be async.
 *
 * @example
 * ```ts
 * @Transactional({ isolation: 'serializable', independent: true })
 * async pay(order: Order) {
 *   await order.save();
 * }
 * ```
 */
export function Transactional(options: UnitOfWorkOptions = {}): AsyncMethodDecorator {
  return (_prototype, _name, descriptor) => {
    const method = descriptor.value!;
    descriptor.value = function (this: unknown, ...args: never[]) {
      return unitOfWork(() => method.apply(this, args), options);
    } as typeof method;
  };
}

function checkedDatabase(database: string): string {
  // A tenant's missing URL must never fall back to the default database.
  if (typeof database !== 'string' || database === '') {
    throw new InvalidArgumentError("No database was given. Pass a connection's name or a postgres:// URL.");
  }
  activeConnection().databases.primary(database);
  return database;
}

function settingsFor(
  options: UnitOfWorkOptions,
  parent: Unit | undefined,
  autoFlush: () => Promise<void>,
): UnitSettings {
  const outer = parent?.settings;
  if (
    outer &&
    options.isolation !== undefined &&
    options.isolation !== (outer.isolation ?? 'read committed')
  ) {
    throw new UnitOfWorkError(
      `A nested unit of work shares the transaction around it, so it cannot be "${options.isolation}". ` +
        'Add { independent: true }, or set the isolation on the outer unit.',
    );
  }
  const readOnly = (options.readOnly ?? false) || (outer?.readOnly ?? false);
  const flushes = options.flush === undefined ? outer?.autoFlush !== undefined : options.flush === 'auto';
  return {
    readOnly,
    isolation: outer ? outer.isolation : options.isolation,
    replicas: options.replicas ?? outer?.replicas ?? true,
    autoFlush: flushes && !readOnly ? autoFlush : undefined,
  };
}
