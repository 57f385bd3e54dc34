import { getOrCreate } from '../../support/objects.js';
import type { Mapping } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';

/** The records of one hierarchy in one database, by identity. */
export type Identities = Map<unknown, RecordState>;

const newMap = <Key, Value>(): Map<Key, Value> => new Map();

/** Keeps one record for each row. */
export class IdentityMap {
  /** By hierarchy, and then by database. Made on first use: every request has an identity map. */
  #hierarchies: Map<object, Map<string, Identities>> | undefined;

  of(database: string, { rootType }: Mapping): Identities {
    const databases = getOrCreate((this.#hierarchies ??= new Map()), rootType, newMap<string, Identities>);
    return getOrCreate(databases, database, newMap<unknown, RecordState>);
  }

  /** The record that is tracked for the same row as `state`, which may be another object. */
  twinOf(state: RecordState): RecordState | undefined {
    return state.database === undefined
      ? undefined
      : this.of(state.database, state.mapping).get(state.identity);
  }

  add(state: RecordState): void {
    const identities = this.of(state.database!, state.mapping);
    if (!identities.has(state.identity)) identities.set(state.identity, state);
  }

  /** Whether `state` was there to remove. */
  remove(state: RecordState): boolean {
    return this.twinOf(state) === state && this.of(state.database!, state.mapping).delete(state.identity);
  }

  *[Symbol.iterator](): Iterator<RecordState> {
    for (const databases of this.#hierarchies?.values() ?? []) {
      for (const identities of databases.values()) yield* identities.values();
    }
  }
}
