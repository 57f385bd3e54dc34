import type { Column } from '../mapping/mapping.js';
import { readColumn, writeColumn } from '../state/columns.js';
import type { RecordState } from '../state/record-state.js';
import { fromStored, isNothing } from '../state/stored-values.js';
import type { Undo, Unit } from '../unit/unit.js';

/** A chain, since an array for each of ten thousand records would take far more room. */
interface Overwritten {
  readonly column: Column;
  readonly before: unknown;
  readonly after: unknown;
  readonly earlier: Overwritten | undefined;
}

/** Changes a record on behalf of a write, so that a rollback can put it back and it can be saved again. */
export class Checkpoint implements Undo {
  readonly database: string;
  readonly #unit: Unit;
  readonly #state: RecordState;
  readonly #before: Pick<RecordState, 'status' | 'identity' | 'database' | 'row' | 'fingerprints'>;
  readonly #wasTracked: boolean;
  #lastOverwritten: Overwritten | undefined;

  constructor(unit: Unit, state: RecordState, database: string) {
    this.database = database;
    this.#unit = unit;
    this.#state = state;
    const { status, identity, row, fingerprints } = state;
    this.#before = { status, identity, database: state.database, row, fingerprints };
    this.#wasTracked = unit.identities.twinOf(state) === state;
    unit.undos.push(this);
  }

  undo(): void {
    const state = this.#state;
    for (let each = this.#lastOverwritten; each; each = each.earlier) {
      if (readColumn(state, each.column) === each.after) writeColumn(state, each.column, each.before);
    }
    if (!this.#wasTracked) this.#unit.identities.remove(state);
    Object.assign(state, this.#before);
    if (this.#wasTracked) this.#unit.identities.add(state);
  }

  set(column: Column, value: unknown): void {
    const before = readColumn(this.#state, column);
    this.#lastOverwritten = { column, before, after: value, earlier: this.#lastOverwritten };
    writeColumn(this.#state, column, value);
  }

  /** Takes note that the record's row is gone. */
  forget(): void {
    this.#unit.identities.remove(this.#state);
    this.#state.status = 'deleted';
  }

  /** Takes note of what a value collection now has in the database. */
  fingerprint(property: string, fingerprint: string): void {
    this.#state.fingerprints = new Map(this.#state.fingerprints).set(property, fingerprint);
  }

  /** Takes a value that the database gave back. An object that the program supplied stays in its property. */
  accept(row: unknown[], column: Column, stored: unknown): void {
    row[column.index] = stored;
    if (column.source.kind !== 'property') return;
    const current = readColumn(this.#state, column);
    if (column.insertable && typeof current === 'object' && !isNothing(current)) return;
    const value = fromStored(column.type, stored);
    if (value !== current) this.set(column, value);
  }
}

/** Whether the driver might read a written value differently from how the record holds it. */
export const needsReadingBack = ({ type }: Column): boolean =>
  type.toDatabase !== undefined || (type.equals !== undefined && type.fromDatabase === undefined);

/** What to keep in the row for a value that is written and not read back: a copy, if it can change in place. */
export function snapshotOf(column: Column, value: unknown): unknown {
  return typeof value === 'object' && !needsReadingBack(column) ? fromStored(column.type, value) : value;
}
