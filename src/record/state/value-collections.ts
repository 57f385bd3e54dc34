import type { ValuesField } from '../mapping/mapping.js';
import type { Fields } from './columns.js';
import type { RecordState } from './record-state.js';

/** One value with its position or key. */
export type Entry = readonly [key: unknown, value: unknown];

export function collectionOf(field: ValuesField, entries: readonly Entry[]): unknown {
  if (field.shape === 'map') return new Map(entries);
  const values = entries.map(([, value]) => value);
  return field.shape === 'set' ? new Set(values) : values;
}

export function entriesOf(state: RecordState, field: ValuesField): Entry[] {
  const collection = (state.record as Fields)[field.name];
  return field.shape === 'map'
    ? [...(collection as Map<unknown, unknown>)]
    : [...(collection as Iterable<unknown>)].map((value, position) => [position, value]);
}

/** Why the collection cannot be stored, as in "must be a Set"; else undefined. */
export function collectionProblem(state: RecordState, field: ValuesField): string | undefined {
  const Container = { map: Map, set: Set, list: Array, bag: Array }[field.shape];
  if (!((state.record as Fields)[field.name] instanceof Container)) {
    return Container === Array ? 'must be an array' : `must be a ${Container.name}`;
  }
  for (const [key, value] of entriesOf(state, field)) {
    const keyProblem = field.key?.type.check(key);
    if (keyProblem) return `has a key that ${keyProblem}`;
    const problem = field.type.check(value);
    if (problem) return `has a value that ${problem}`;
  }
  return undefined;
}

/** Text that is the same for two collections exactly when storing them would be. */
export function fingerprintOf(field: ValuesField, entries: readonly Entry[]): string {
  const texts = entries.map(([key, value]) =>
    JSON.stringify([field.shape === 'map' ? field.key?.type.format(key) : 0, field.type.format(value)]),
  );
  return (field.shape === 'list' ? texts : texts.sort()).join();
}

export function isCollectionChanged(state: RecordState, field: ValuesField): boolean {
  if (state.unloaded?.has(field.name)) return false;
  if (collectionProblem(state, field)) return true;
  const stored = state.isNew ? '' : state.fingerprints?.get(field.name);
  return fingerprintOf(field, entriesOf(state, field)) !== stored;
}
