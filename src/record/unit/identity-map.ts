import { getOrCreate } from '../../support/objects.js';
import type { Mapping } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';

/** The records of one hierarchy in one database, by identity. */
export type Identities = Map<unknown, RecordState>;

/** Keeps one record for each row. */
export class IdentityMap {
  readonly #databases = new Map<string, Map<object, Identities>>();

  of(database: string, mapping: Mapping): Identities {
    const hierarchies = getOrCreate(this.#databases, database, () => new Map<object, Identities>());
    return getOrCreate(hierarchies, mapping.rootType, (): Identities => new Map());
  }

  /** The record that is tracked for the same row as `state`, which may be another object. */
  twinOf(state: RecordState): RecordState | undefined {
    return state.database === undefined
      ? undefined
      : this.of(state.database, state.mapping).get(state.identity);
  }

  add(state: RecordState): void {
    if (!this.twinOf(state)) this.of(state.database!, state.mapping).set(state.identity, state);
  }

  /** Whether `state` was there to remove. */
  remove(state: RecordState): boolean {
    return this.twinOf(state) === state && this.of(state.database!, state.mapping).delete(state.identity);
  }

  *[Symbol.iterator](): Iterator<RecordState> {
    for (const hierarchies of this.#databases.values()) {
      for (const identities of hierarchies.values()) yield* identities.values();
    }
  }
}
