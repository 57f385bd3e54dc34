import type { Relation } from '../mapping/mapping.js';
import type { Fields } from '../state/columns.js';
import type { RecordState } from '../state/record-state.js';
import { Collection } from './collection.js';
import { BINDING, Handle } from './handle.js';
import { Ref } from './ref.js';

export const isSingle = (relation: Relation): boolean =>
  relation.kind === 'reference' || (relation.kind === 'children' && relation.single);

function handleFor(state: RecordState, relation: Relation): Ref<object | null> | Collection<object> {
  return isSingle(relation) ? new Ref(state, relation) : new Collection(state, relation);
}

/** Sets a relation to a record, a key, a list, or what another record's relation holds. */
export function assignRelation(state: RecordState, relation: Relation, value: unknown): void {
  const handle = handleFor(state, relation);
  if (handle instanceof Ref) handle.set(value as object);
  else handle.set(value instanceof Collection ? value.value : (value as object[]));
}

/** Gives each relation's property its `Ref` or `Collection`, which takes over what the property held. */
export function installHandles(state: RecordState): void {
  const record = state.record as Fields;
  for (const relation of state.mapping.relations) {
    const held = record[relation.name];
    if (held instanceof Handle && held[BINDING].state === state && held[BINDING].relation === relation)
      continue;
    record[relation.name] = handleFor(state, relation);
    if (held !== undefined) assignRelation(state, relation, held);
  }
}
