import type { Relation, Through } from '../mapping/mapping.js';
import { stepsOf } from '../mapping/navigation.js';
import type { RecordState } from '../state/record-state.js';
import type { Association } from './association.js';

/** A view of two other relations. It holds nothing itself, so it always agrees with them. */
export class ThroughAssociation implements Association {
  readonly hasOwnChanges = false;
  included = false;
  loading: Promise<void> | undefined;
  readonly #state: RecordState;
  readonly #via: Relation;
  readonly #source: Relation;

  constructor(state: RecordState, relation: Through) {
    this.#state = state;
    [this.#via, this.#source] = stepsOf(relation);
  }

  get isLoaded(): boolean {
    return this.#state.association(this.#via).isLoaded && this.#sources().every((source) => source.isLoaded);
  }

  members(): RecordState[] {
    const members = this.#sources().flatMap((source) => source.members());
    const keyOf = (member: RecordState): unknown =>
      member.isNew ? member : `${member.mapping.rootType.name} ${String(member.identity)}`;
    return [...new Map(members.map((member) => [keyOf(member), member])).values()];
  }

  revert(): void {
    this.included = false;
  }

  #sources(): Association[] {
    return this.#state
      .association(this.#via)
      .members()
      .map((middle) => middle.association(this.#source));
  }
}
