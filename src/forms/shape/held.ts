import { loadProperty } from '../../record/query/load-properties.js';
import { loadRelation } from '../../record/query/load-relations.js';
import { existingState } from '../../record/state/record-state.js';
import { stateOf } from '../../record/state/state-of.js';
import type { Member, NestedMember } from './members.js';

/** Whether an object is a record that has a row. */
export const isStoredRecord = (object: object): boolean => existingState(object)?.isNew === false;

/** Whether a member can be read without a query. */
export function isLoaded(holder: object, member: Member): boolean {
  if (member.kind === 'record' && member.relation)
    return stateOf(holder).association(member.relation).isLoaded;
  return existingState(holder)?.unloaded?.has(member.name) !== true;
}

/** Loads a relation or a lazy property for all the holders, in one query. */
export async function load(holders: readonly object[], member: Member): Promise<void> {
  const states = holders.filter((holder) => !isLoaded(holder, member)).map((holder) => stateOf(holder));
  const field = states[0]?.mapping.fields.get(member.name);
  if (field === undefined || field.kind === 'embedded') return;
  await (field.kind === 'value' || field.kind === 'values'
    ? loadProperty(states, field)
    : loadRelation(states, field));
}

/** The objects in a member that is loaded. */
export function heldBy(holder: object, member: NestedMember): object[] {
  if (member.kind === 'record' && member.relation) {
    return stateOf(holder)
      .association(member.relation)
      .members()
      .map(({ record }) => record);
  }
  return [(Reflect.get(holder, member.name) as object | object[] | null | undefined) ?? []].flat();
}

/** Makes these the objects in a member. */
export function hold(holder: object, member: NestedMember, items: readonly object[]): void {
  const relation = member.kind === 'record' ? member.relation : undefined;
  if (relation === undefined) Reflect.set(holder, member.name, member.many ? items : (items[0] ?? null));
  else if (relation.kind === 'reference')
    stateOf(holder)
      .association(relation)
      .set(items[0] ?? null);
  else stateOf(holder).association(relation).set(items);
}
