import type { IsolationLevel } from '../../database/types.js';
import { ambient, withAmbient } from './ambient.js';
import { IdentityMap } from './identity-map.js';
import { Turn } from './turn.js';
import type { UnitTransaction } from './unit-transaction.js';

/** Something other than a database that is to stand or fall with a unit of work. */
export interface Resource {
  /** Runs before any database commits. Throwing rolls everything back. */
  prepare?(): unknown;
  /** Runs once the databases have committed. */
  commit(): unknown;
  rollback(): unknown;
}

export interface UnitSettings {
  readonly readOnly: boolean;
  readonly isolation: IsolationLevel | undefined;
  readonly replicas: boolean;
  /** Saves the changed records; given only where that is to happen before each query. */
  readonly autoFlush: (() => Promise<void>) | undefined;
}

/** Puts a record back as it was before a write to `database`. */
export interface Undo {
  readonly database: string;
  undo(): void;
}

/** One unit of work. A nested one shares its root's records and transactions, and can fail alone. */
export class Unit {
  readonly parent: Unit | undefined;
  readonly root: Unit;
  /** The unit that was current when this one began: its parent, unless this one is independent. */
  readonly startedIn: Unit | undefined;
  readonly settings: UnitSettings;
  readonly identities: IdentityMap;
  /** By database, each made at the first write to it. */
  readonly transactions: Map<string, UnitTransaction>;
  readonly turn: Turn;
  readonly undos: Undo[] = [];
  readonly resources: Resource[] = [];
  readonly callbacks: (() => unknown)[] = [];
  /** Nested units that are still running. */
  running: Set<Promise<unknown>> | undefined;
  status: 'open' | 'finished' | 'rolledBack' = 'open';
  /** An SQL error that may have been swallowed, and that this unit must not commit after. */
  failure: Error | undefined;

  // Made on first use: every request has a unit, and most need neither.
  #provisional: WeakSet<object> | undefined;
  #notified: Set<object> | undefined;

  constructor(parent: Unit | undefined, settings: UnitSettings, startedIn = parent) {
    this.parent = parent;
    this.startedIn = startedIn;
    this.root = parent?.root ?? this;
    this.settings = settings;
    this.turn = new Turn(parent?.turn);
    this.identities = parent?.identities ?? new IdentityMap();
    this.transactions = parent?.transactions ?? new Map();
  }

  /** The records that were first read after this unit had written, and so may show what a rollback undoes. */
  get provisional(): WeakSet<object> {
    return (this.#provisional ??= new WeakSet());
  }

  /** The records whose `afterCommit` hook has run. */
  get notified(): Set<object> {
    return (this.#notified ??= new Set());
  }

  /** Whether this unit, or one around it, has rolled back. */
  get isAborted(): boolean {
    return this.status === 'rolledBack' || (this.parent?.isAborted ?? false);
  }

  /** Whether it has no write, resource or callback to see to when it ends. */
  get hasOnlyRead(): boolean {
    return (
      this.parent === undefined &&
      this.running === undefined &&
      this.failure === undefined &&
      this.transactions.size + this.resources.length + this.callbacks.length === 0
    );
  }

  /** Whether `other` is this unit or is nested in it. */
  contains(other: Unit | undefined): boolean {
    return other !== undefined && (other === this || this.contains(other.parent));
  }

  onRollback(database: string, undo: () => void): void {
    this.undos.push({ database, undo });
  }

  afterCommit(callback: () => unknown): void {
    // A tenant's callback must reach the tenant's database, though it runs after that choice has ended.
    const { database } = ambient();
    this.callbacks.push(() => withAmbient({ database }, callback));
  }
}
