import { getOrCreate } from '../../support/objects.js';
import { QueryError } from '../errors.js';
import type { Field, Mapping } from '../mapping/mapping.js';
import { familyOf, fieldOf, isRelation, targetsOf } from '../mapping/navigation.js';
import type { RecordState } from '../state/record-state.js';
import { loadProperty } from './load-properties.js';
import { loadRelation } from './load-relations.js';

function splitPath(path: string): [first: string, rest: string | undefined] {
  const dot = path.indexOf('.');
  return dot === -1 ? [path, undefined] : [path.slice(0, dot), path.slice(dot + 1)];
}

/** Throws unless a path such as `links.tags` can be loaded for one of the classes, or a subclass. */
export function checkInclude(mappings: readonly Mapping[], path: string): void {
  const [name, rest] = splitPath(String(path));
  if (rest === undefined && mappings.some(({ fields }) => fields.has(name))) return;
  const fields = new Map(mappings.flatMap(familyOf).flatMap((mapping) => [...mapping.fields]));
  const owner = mappings.map((mapping) => mapping.name).join(' or ');
  const field = fieldOf({ name: owner, fields }, name);
  if (rest === undefined) return;
  if (!isRelation(field))
    throw new QueryError(`${owner}.${name} is no relation, so nothing can be loaded under it.`);
  checkInclude(targetsOf(field), rest);
}

/** Loads relations and lazy properties by path, with one query for each step. */
export async function include(states: readonly RecordState[], paths: readonly string[]): Promise<void> {
  const below = new Map<string, string[]>();
  for (const [name, rest] of paths.map(splitPath)) {
    getOrCreate(below, name, () => []).push(...(rest === undefined ? [] : [rest]));
  }
  for (const [name, rest] of below) {
    const owners = new Map<Field, RecordState[]>();
    for (const state of states) {
      const field = state.mapping.fields.get(name);
      if (field) getOrCreate(owners, field, () => []).push(state);
    }
    for (const [field, group] of owners) await includeField(group, field, rest);
  }
}

async function includeField(
  states: readonly RecordState[],
  field: Field,
  below: readonly string[],
): Promise<void> {
  if (field.kind === 'embedded') return;
  if (!isRelation(field)) return loadProperty(states, field);
  await loadRelation(states, field);
  const associations = states.map((state) => state.association(field));
  for (const association of associations) association.included = true;
  if (below.length > 0) await include([...new Set(associations.flatMap((each) => each.members()))], below);
}
