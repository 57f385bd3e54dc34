import type { Children, ManyToMany, Relation } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';
import type { ChildrenAssociation } from './children-association.js';
import type { ManyToManyAssociation } from './many-to-many-association.js';
import type { ReferenceAssociation } from './reference-association.js';
import type { ThroughAssociation } from './through-association.js';

/** One relation of one record: what is loaded of it, and what has been changed. */
export interface Association {
  readonly isLoaded: boolean;
  /** Whether saving the record has members to add or remove. */
  readonly hasOwnChanges: boolean;
  /** Whether it was asked for by name, and so appears in JSON. */
  included: boolean;
  /** The query that is fetching it. */
  loading: Promise<void> | undefined;
  /** The related records that are in memory: all of them once it is loaded. */
  members(): RecordState[];
  /** Takes back what was changed, on the other side too, and forgets what was loaded. */
  revert(): void;
}

interface Associations {
  reference: ReferenceAssociation;
  children: ChildrenAssociation;
  manyToMany: ManyToManyAssociation;
  through: ThroughAssociation;
}

export type AssociationOf<R extends Relation> = Associations[R['kind']];

/** A relation whose members can be added and removed. */
export type Membership = Children | ManyToMany;
