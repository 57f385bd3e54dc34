import type { AsyncResource } from 'node:async_hooks';
import { getOrCreate } from '../../support/objects.js';
import { hiddenField } from '../../support/hidden-field.js';
import type { Association, AssociationOf } from '../associations/association.js';
import type { Mapping, Relation } from '../mapping/mapping.js';
import type { Unit } from '../unit/unit.js';

const NO_ROW: readonly unknown[] = [];

/** Records that came from one result, whose relations are loaded together. */
export interface Cohort {
  readonly members: readonly RecordState[];
  /** Whether what is loaded for them joins the unit of work. A stream's does not, so that it can be freed. */
  readonly tracked: boolean;
  /** The context that they were read in, if what one of their relations holds depends on that. */
  readonly context: AsyncResource | undefined;
}

/** The save that is at work on a record. */
export interface Claim {
  unit: Unit | undefined;
  written: boolean;
  readonly done: Promise<void>;
}

/** What makes states and associations. They make each other, so neither can import the other. */
export interface StateFactory {
  stateOf(record: object): RecordState;
  createAssociation(state: RecordState, relation: Relation): Association;
}

/** What Railkeep knows of one record, kept beside it so that the record's own fields stay plain. */
export class RecordState {
  readonly record: object;
  readonly mapping: Mapping;
  readonly factory: StateFactory;
  status: 'new' | 'stored' | 'deleted' = 'new';
  /** The row as the driver last read it: what changes are measured against. A lazy column is undefined. */
  row: readonly unknown[] = NO_ROW;
  /** The key as one value that a Map can compare. */
  identity: unknown;
  /** Where it is stored: a connection's name, or a URL. */
  database: string | undefined;
  cohort: Cohort | undefined;
  claim: Claim | undefined;
  /** The lazy properties that have been neither loaded nor assigned. */
  unloaded: Set<string> | undefined;
  /** What each value collection held when it was last read or written. */
  fingerprints: Map<string, string> | undefined;
  #associations: (Association | undefined)[] | undefined;

  constructor(record: object, mapping: Mapping, factory: StateFactory) {
    this.record = record;
    this.mapping = mapping;
    this.factory = factory;
  }

  get isNew(): boolean {
    return this.status === 'new';
  }

  /** False for a record none of whose relations has been touched, and which so leads to no other. */
  get usesRelations(): boolean {
    return this.#associations !== undefined;
  }

  /** Whether its class has this relation: records of several subclasses can come in one result. */
  has(relation: Relation): boolean {
    return this.mapping.relations[relation.index] === relation;
  }

  association<R extends Relation>(relation: R): AssociationOf<R> {
    // Of the right length, since an array that grows by one takes room for seventeen.
    const associations = (this.#associations ??= this.mapping.relations.map(() => undefined));
    return (associations[relation.index] ??= this.factory.createAssociation(
      this,
      relation,
    )) as AssociationOf<R>;
  }

  /** The association, only if the relation has been used. */
  usedAssociation<R extends Relation>(relation: R): AssociationOf<R> | undefined {
    return this.#associations?.[relation.index] as AssociationOf<R> | undefined;
  }
}

const states = hiddenField<RecordState>();

export const attachState = (state: RecordState): void => states.set(state.record, state);

/** The state of an object that has been built, loaded or saved. */
export const existingState = (record: object): RecordState | undefined => states.get(record);

/** Splits records by where they are stored: a key means something else in each database. */
export function byDatabase(states: readonly RecordState[]): Iterable<readonly RecordState[]> {
  const database = states[0]?.database;
  if (states.length > 0 && states.every((state) => state.database === database)) return [states];
  const groups = new Map<string | undefined, RecordState[]>();
  for (const state of states) getOrCreate(groups, state.database, () => []).push(state);
  return groups.values();
}
