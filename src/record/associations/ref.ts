import { NotLoadedError } from '../errors.js';
import type { Children } from '../mapping/mapping.js';
import { publicKey, storedKey } from '../state/keys.js';
import type { KeyOf } from '../types.js';
import { BINDING, Handle } from './handle.js';

/**
 * A relation to one record. Declare it as `Ref<User | null>` where there may be none.
 *
 * @example
 * link.owner.id;          // no query
 * await link.owner;       // the User
 * link.owner.set(other);  // written by link.save()
 */
export class Ref<T extends object | null> extends Handle<T> {
  /** The related record's key. Needs no query, except for a has-one, which must be loaded. */
  get id(): KeyOf<T> {
    const { state, relation } = this[BINDING];
    if (relation.kind === 'reference') return state.association(relation).id as KeyOf<T>;
    if (!this.isLoaded) throw new NotLoadedError(state.mapping.name, relation.name, 'await it first');
    const [member] = state.association(relation).members();
    if (!member) return null as KeyOf<T>;
    return (member.isNew ? undefined : publicKey(member.mapping, storedKey(member))) as KeyOf<T>;
  }

  /** Points it to a record, or (except for a has-one or a polymorphic relation) to a key. */
  set(target: T | KeyOf<T> | Ref<T>): void {
    const { state, relation } = this[BINDING];
    const other = target instanceof Ref ? target[BINDING] : undefined;
    if (relation.kind === 'reference' && other?.relation.kind === 'reference') {
      return state.association(relation).copy(other.state.association(other.relation));
    }
    const value: unknown = target instanceof Ref ? target.value : target;
    if (relation.kind === 'reference') state.association(relation).set(value);
    else state.association(relation as Children).set(value === null ? [] : [value]);
  }

  protected shape([member]: object[]): T {
    const { state, relation } = this[BINDING];
    if (relation.kind === 'reference') state.association(relation).checkFound();
    return (member ?? null) as T;
  }
}
