import { AsyncResource } from 'node:async_hooks';
import { isDeepStrictEqual } from 'node:util';
import { allOf, compile } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import type { Mapping, Relation } from '../mapping/mapping.js';
import { stepsOf, targetsOf } from '../mapping/navigation.js';
import { mappingOf } from '../mapping/registry.js';
import type { RecordState } from '../state/record-state.js';
import { databaseOf } from './select.js';
import { Source } from './source.js';
import { conditionsOf, specFor } from './spec.js';

const variedTargets = new WeakMap<Relation, Mapping[]>();

/** Makes records one cohort. One that is in a bigger cohort stays there, which spares more queries. */
export function gather(states: readonly RecordState[], tracked: boolean): void {
  const varies = states.length > 1 && someRelationVaries(states);
  const context = varies ? new AsyncResource('RailkeepCohort') : undefined;
  const cohort = { members: [...states], tracked, context };
  for (const state of states) {
    if (!state.cohort || state.cohort.members.length < states.length) state.cohort = cohort;
  }
}

function someRelationVaries(states: readonly RecordState[]): boolean {
  let checked: Mapping | undefined;
  for (const { mapping } of states) {
    if (mapping !== checked && mapping.relations.some((each) => variedBy(each).length > 0)) return true;
    checked = mapping;
  }
  return false;
}

/**
 * The records to load a relation for, when one of them needs it.
 * A loop that enters each record's tenant in turn must not give them all what the first tenant sees.
 */
export function companionsOf(state: RecordState, relation: Relation): readonly RecordState[] {
  const { members = [state], context } = state.cohort ?? {};
  const targets = variedBy(relation);
  if (!context || targets.length === 0) return members;
  const view = (): unknown => targets.map(viewOf);
  try {
    return isDeepStrictEqual(context.runInAsyncScope(view), view()) ? members : [state];
  } catch {
    // A scope throws where there is no tenant. If that is so here too, the load will report it.
    return [state];
  }
}

/** The classes on a relation's way whose rows depend on who asks: by a default scope, or the chosen database. */
function variedBy(relation: Relation): Mapping[] {
  return getOrCreate(variedTargets, relation, () => {
    if (relation.kind === 'through') return stepsOf(relation).flatMap(variedBy);
    const isFixed = mappingOf(relation.owner).database !== undefined;
    return targetsOf(relation).filter(
      ({ database, defaultScopes }) => defaultScopes.size > 0 || (isFixed && database === undefined),
    );
  });
}

function viewOf(target: Mapping): unknown {
  const { sql, parameters } = compile(allOf(conditionsOf(specFor(target), new Source(target))));
  return [databaseOf(target), sql, parameters];
}
