import type { AbstractClass } from '../../support/types.js';
import type { Association } from '../associations/association.js';
import { ChildrenAssociation } from '../associations/children-association.js';
import { installHandles } from '../associations/handles.js';
import { ManyToManyAssociation } from '../associations/many-to-many-association.js';
import { ReferenceAssociation } from '../associations/reference-association.js';
import { ThroughAssociation } from '../associations/through-association.js';
import type { Mapping, Relation } from '../mapping/mapping.js';
import { mappingOf } from '../mapping/registry.js';
import { attachState, existingState, RecordState, type StateFactory } from './record-state.js';

function createAssociation(state: RecordState, relation: Relation): Association {
  switch (relation.kind) {
    case 'reference':
      return new ReferenceAssociation(state, relation);
    case 'children':
      return new ChildrenAssociation(state, relation);
    case 'manyToMany':
      return new ManyToManyAssociation(state, relation);
    case 'through':
      return new ThroughAssociation(state, relation);
  }
}

const factory: StateFactory = { stateOf, createAssociation };

/** The state of a record. An object of a mapped class that has none yet becomes a new record. */
export function stateOf(record: object, mapping?: Mapping): RecordState {
  const known = existingState(record);
  if (known) return known;
  const state = new RecordState(record, mapping ?? mappingOf(record.constructor as AbstractClass), factory);
  attachState(state);
  installHandles(state);
  return state;
}
