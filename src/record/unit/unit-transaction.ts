import type { Database, Savepoint, StatementResult, Transaction } from '../../database/types.js';
import { unitEnded } from './ambient.js';
import { logged } from './statement-log.js';
import type { Unit } from './unit.js';

/** A stretch of the transaction that can be undone alone. Units that begin writing together share one. */
interface Level {
  /** None for the first level, which is undone by rolling back the transaction itself. */
  readonly savepoint: Savepoint | undefined;
  readonly outermost: Unit;
  owner: Unit;
  written: boolean;
}

interface Job {
  isReady(): boolean;
  start(): void;
}

const always = (): boolean => true;

/**
 * The transaction that a unit and those nested in it share on one database.
 * Siblings are kept apart by their `Turn`; here a unit's own writes wait for those nested in it.
 */
export class UnitTransaction {
  readonly #database: Database;
  readonly #root: Unit;
  readonly #levels: Level[] = [];
  readonly #waiting: Job[] = [];
  #transaction: Transaction | undefined;
  #busy = false;
  #committed = false;

  constructor(database: Database, root: Unit) {
    this.#database = database;
    this.#root = root;
  }

  get isOpen(): boolean {
    return this.#transaction !== undefined;
  }

  get isCommitted(): boolean {
    return this.#committed;
  }

  get failure(): Error | undefined {
    return this.#transaction?.failure;
  }

  /** The innermost unit that has writes open. */
  get writer(): Unit | undefined {
    return this.#levels.findLast((level) => level.written)?.owner;
  }

  /** A read waits for no sibling, unless that sibling has a failure to roll back first. */
  read(unit: Unit, sql: string, parameters: readonly unknown[]): Promise<StatementResult> {
    const isReady = (): boolean => !this.failure || this.#isTurnOf(unit);
    return this.#execute(unit, isReady, sql, parameters, async () => {
      if (!this.isOpen && this.#root.settings.isolation) await this.#enter(this.#root);
      if (this.isOpen && this.#isTurnOf(unit) && unit.turn.tryTake()) await this.#enter(unit);
    });
  }

  write(unit: Unit, sql: string, parameters: readonly unknown[]): Promise<StatementResult> {
    const isReady = (): boolean => this.#isTurnOf(unit);
    return this.#execute(unit, isReady, sql, parameters, async () => {
      // With an isolation level, what was read must outlast a nested unit's rollback.
      if (!this.isOpen && this.#root.settings.isolation) await this.#enter(this.#root);
      if (!unit.settings.readOnly || this.#root.settings.readOnly) {
        await this.#enter(unit);
        this.#levels.at(-1)!.written = true;
        return;
      }
      // A read-only unit inside one that writes: the database lifts the ban when the savepoint ends.
      await this.#enterAlone(unit);
      await this.#transaction!.execute('set transaction read only');
    });
  }

  /** Gives the error, if there is one, that stops `unit` from keeping its work. */
  failureOf(unit: Unit): Error | undefined | Promise<Error | undefined> {
    if (this.#isIdle) return this.#ownFailure(unit);
    return this.#schedule(always, async () => this.#ownFailure(unit));
  }

  /** Hands the writes of a nested unit to its parent. */
  keep(unit: Unit): void {
    const level = this.#levels.at(-1);
    if (level?.owner !== unit) return;
    if (level.outermost === unit) {
      this.#levels.pop()?.savepoint?.release();
      this.#levels.at(-1)!.written ||= level.written;
    } else {
      level.owner = unit.parent!;
    }
    this.#startNext();
  }

  /** Undoes the writes of a unit and of those nested in it. */
  discard(unit: Unit): Promise<void> {
    return this.#schedule(always, async () => {
      const first = this.#levels.findIndex((level) => unit.contains(level.owner));
      if (first === -1) return;
      const { savepoint } = this.#levels.splice(first)[0]!;
      // If this fails the transaction stays failed, so the commit will report it.
      if (savepoint) return savepoint.rollback().catch(() => {});
      await this.#transaction?.rollback();
      this.#transaction = undefined;
    });
  }

  commit(): Promise<void> {
    return this.#schedule(always, async () => {
      await this.#transaction?.commit();
      this.#transaction = undefined;
      this.#levels.length = 0;
      this.#committed = true;
    });
  }

  get #isIdle(): boolean {
    return !this.#busy && this.#waiting.length === 0;
  }

  #ownFailure(unit: Unit): Error | undefined {
    return this.#levels.at(-1)?.owner === unit ? this.failure : undefined;
  }

  #isTurnOf(unit: Unit): boolean {
    return unit.isAborted || (this.#levels.at(-1)?.owner.contains(nearestOpen(unit)) ?? true);
  }

  #execute(
    unit: Unit,
    isReady: () => boolean,
    sql: string,
    parameters: readonly unknown[],
    prepare: () => Promise<void>,
  ): Promise<StatementResult> {
    return logged(sql, parameters, (timed) =>
      this.#schedule(isReady, async () => {
        if (unit.isAborted || this.#committed) throw unitEnded();
        await prepare();
        return await timed(this.#transaction ?? this.#database);
      }),
    );
  }

  /** Makes sure that what `writer` does next can be undone without touching anyone else's work. */
  async #enter(writer: Unit): Promise<void> {
    const unit = nearestOpen(writer);
    const current = this.#levels.at(-1)?.owner;
    if (current === unit) return;
    let outermost = unit;
    while (outermost.parent !== current) outermost = outermost.parent!;
    const savepoint = this.#transaction && (await this.#transaction.savepoint());
    const { isolation, readOnly } = this.#root.settings;
    this.#transaction ??= await this.#database.begin({ isolation, readOnly });
    this.#levels.push({ savepoint, outermost, owner: unit, written: false });
  }

  /** Gives `unit` a level that no unit around it shares. */
  async #enterAlone(unit: Unit): Promise<void> {
    if (this.#levels.at(-1)?.owner !== unit) await this.#enter(unit.parent!);
    await this.#enter(unit);
  }

  #schedule<T>(isReady: () => boolean, run: () => Promise<T>): Promise<T> {
    if (this.#isIdle && isReady()) return this.#start(run);
    return new Promise((resolve) => {
      this.#waiting.push({ isReady, start: () => resolve(this.#start(run)) });
      this.#startNext();
    });
  }

  #start<T>(run: () => Promise<T>): Promise<T> {
    this.#busy = true;
    const running = run();
    running.then(this.#whenDone, this.#whenDone);
    return running;
  }

  readonly #whenDone = (): void => {
    this.#busy = false;
    this.#startNext();
  };

  #startNext(): void {
    const next = this.#busy ? -1 : this.#waiting.findIndex((job) => job.isReady());
    if (next !== -1) this.#waiting.splice(next, 1)[0]!.start();
  }
}

/** A statement that was not awaited can outlive the nested unit that began it; it then joins the parent. */
function nearestOpen(unit: Unit): Unit {
  return unit.status === 'finished' && unit.parent ? nearestOpen(unit.parent) : unit;
}
