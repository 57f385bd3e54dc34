import { RelationError } from '../errors.js';
import type { AssociationOf, Membership } from './association.js';
import { BINDING, Handle } from './handle.js';

/**
 * A relation to many records. Changes need no query, and are written when the owner is saved.
 *
 * @example
 * for (const tag of await link.tags) console.log(tag.name);
 * link.tags.add(tag);
 */
export class Collection<T extends object> extends Handle<T[]> {
  add(...records: T[]): void {
    this.#changeable().add(records);
  }

  remove(...records: T[]): void {
    this.#changeable().remove(records);
  }

  /** Makes these the members. Only the difference is written. */
  set(records: Iterable<T>): void {
    const { state, relation } = this[BINDING];
    if (typeof records !== 'object' || records === null || !(Symbol.iterator in records)) {
      throw new RelationError(
        `${state.mapping.name}.${relation.name} takes a list of records. Pass an array.`,
      );
    }
    this.#changeable().set(records);
  }

  protected shape(members: object[]): T[] {
    return members as T[];
  }

  #changeable(): AssociationOf<Membership> {
    const { state, relation } = this[BINDING];
    if (relation.kind !== 'through') return state.association(relation as Membership);
    throw new RelationError(
      `${state.mapping.name}.${relation.name} is read through ${relation.via}. Change ${relation.via} instead.`,
    );
  }
}
