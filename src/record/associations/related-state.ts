import type { AbstractClass } from '../../support/types.js';
import { RelationError } from '../errors.js';
import type { Mapping, Relation } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';
import { ambient } from '../unit/ambient.js';

/** Where the records of `target` are that `state` is related to. A tenant's record never leads to another's. */
export function databaseBeside(state: RecordState, target: Mapping): string {
  const shared = state.mapping.database === undefined ? state.database : undefined;
  return target.database ?? shared ?? ambient().database;
}

/** The state of something that is being put into a relation. */
export function relatedState(
  owner: RecordState,
  relation: Relation,
  targets: readonly AbstractClass[],
  value: unknown,
): RecordState {
  if (targets.some((target) => value instanceof target)) return owner.factory.stateOf(value as object);
  const given = typeof value === 'object' && value !== null ? `a ${value.constructor?.name}` : typeof value;
  throw new RelationError(
    `${owner.mapping.name}.${relation.name} holds records of ${targets.map(({ name }) => name).join(' or ')}, ` +
      `but was given ${value === null ? 'null' : given}. Build or find the record first.`,
  );
}
