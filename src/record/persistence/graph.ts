import { errorsOf } from '../../validation/error-list.js';
import { hasRejectedInput } from '../../validation/rejected-input.js';
import { installHandles } from '../associations/handles.js';
import { RelationError } from '../errors.js';
import { hasHook, runHook } from '../hooks.js';
import type { Children, ManyToMany, Relation } from '../mapping/mapping.js';
import { inverseOf } from '../mapping/navigation.js';
import { loadRelation } from '../query/load-relations.js';
import { applyDefaults } from '../state/assign.js';
import { hasChanges } from '../state/changes.js';
import { describeRecord } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { ambient, openUnit } from '../unit/ambient.js';
import { embeddedValuesOf } from './column-rules.js';

/** One record that a save reaches, and the way by which it was reached. */
export interface Node {
  readonly state: RecordState;
  readonly database: string;
  readonly from: { readonly node: Node; readonly relation: Relation } | undefined;
}

interface Reached extends Node {
  /** Whether it is to be validated and written, and does not only lead to others. */
  isActive: boolean;
  /** The last call of `add` that queued it. */
  round: number;
}

/** Whether a record was found invalid, and has not been found valid since. */
export const hasFailed = (state: RecordState): boolean =>
  !errorsOf(state.record).isEmpty || hasRejection(state);

const hasRejection = ({ record, mapping }: RecordState): boolean =>
  hasRejectedInput(record) || embeddedValuesOf(record, mapping.columnFields).some(hasRejectedInput);

/** The records that saving `state` also saves, each with the relation that leads to it. */
export function dependentsOf(state: RecordState): [RecordState, Relation][] {
  const dependents: [RecordState, Relation][] = [];
  for (const relation of state.mapping.relations) {
    if (relation.kind === 'through' || !state.usedAssociation(relation)) continue;
    const members =
      relation.kind === 'reference'
        ? state
            .association(relation)
            .members()
            .filter((target) => target.isNew || relation.cascadeSave)
        : membersToSave(state, relation);
    for (const member of members) {
      if (member.status !== 'deleted') dependents.push([member, relation]);
    }
  }
  return dependents;
}

function membersToSave(state: RecordState, relation: Children | ManyToMany): Set<RecordState> {
  const association = state.association(relation);
  const members = new Set(relation.cascadeSave ? association.members() : []);
  for (const [member, { isMember, own }] of association.changes()) {
    // It only named this record as its parent, and was refused; that must not keep this one from being saved.
    if (!own && hasFailed(member)) members.delete(member);
    if (!own) continue;
    if (relation.kind === 'children' ? !isOrphan(member, relation) : isMember && member.isNew)
      members.add(member);
  }
  return members;
}

function isOrphan(child: RecordState, relation: Children): boolean {
  return relation.deleteOrphans && child.association(inverseOf(relation)).isEmpty;
}

/** All that one save has to write. */
export class Graph {
  /** The records to validate and write, in the order found. */
  readonly nodes: Node[] = [];
  /** Children that were removed from a relation that deletes them. */
  readonly orphans = new Map<RecordState, Children>();
  /** Every record reached, also the unchanged ones that only lead to others. */
  readonly #reached = new Map<RecordState, Reached>();
  readonly #runsHooks: boolean;
  #round = 0;

  constructor(runsHooks: boolean) {
    this.#runsHooks = runsHooks;
  }

  /** Adds records and those that depend on them. Gives the nodes that it did not have before. */
  async add(states: readonly RecordState[]): Promise<Node[]> {
    const first = this.nodes.length;
    const queue: Reached[] = [];
    this.#round++;
    for (const state of states) this.#enqueue(queue, state, undefined);
    const askedCount = queue.length;
    for (let at = 0; at < queue.length; at++) {
      const node = queue[at]!;
      const { state } = node;
      const isAsked = at < askedCount;
      if (!node.isActive && (isAsked || hasChanges(state) || hasRejection(state))) {
        node.isActive = true;
        this.nodes.push(node);
        if (state.isNew) applyDefaults(state);
        if (this.#runsHooks && hasHook(state.record, 'beforeValidate'))
          await runHook(state, 'beforeValidate', {}, node.database);
      }
      installHandles(state);
      if (!state.usesRelations) continue;
      for (const relation of state.mapping.relations) {
        if (relation.kind !== 'children' && relation.kind !== 'manyToMany') continue;
        if (state.usedAssociation(relation)?.needsStored)
          await loadRelation(isAsked ? states : [state], relation);
        if (relation.kind === 'children') this.#collectOrphans(state, relation);
      }
      for (const [dependent, relation] of dependentsOf(state)) {
        if (!isLeftToOuterSave(dependent)) this.#enqueue(queue, dependent, { node, relation });
      }
    }
    return this.withoutOrphans(this.nodes.slice(first));
  }

  withoutOrphans(nodes: Node[]): Node[] {
    return this.orphans.size === 0 ? nodes : nodes.filter(({ state }) => !this.orphans.has(state));
  }

  #enqueue(queue: Reached[], state: RecordState, from: Node['from']): void {
    const node = this.#reached.get(state) ?? this.#reach(state, from);
    if (node.round !== this.#round) queue.push(node);
    node.round = this.#round;
  }

  #reach(state: RecordState, from: Node['from']): Reached {
    const beside = from?.node.state.mapping.database === undefined ? from?.node.database : undefined;
    const database = state.database ?? state.mapping.database ?? beside ?? ambient().database;
    const node = { state, database, from, isActive: false, round: 0 };
    this.#reached.set(state, node);
    return node;
  }

  #collectOrphans(state: RecordState, relation: Children): void {
    const inverse = inverseOf(relation);
    for (const [child, { isMember, own }] of state.usedAssociation(relation)?.changes() ?? []) {
      if (isMember || !child.association(inverse).isEmpty) continue;
      if (relation.deleteOrphans) {
        this.orphans.set(child, relation);
      } else if (own && !inverse.options.nullable) {
        throw new RelationError(
          `${describeRecord(child)} was removed from ${state.mapping.name}.${relation.name}, but cannot be without ` +
            `its ${inverse.name}. Delete it, give it another, or declare the relation with { cascade: 'allDeleteOrphan' }.`,
        );
      }
    }
  }
}

/** A hook may save something that leads back to the record whose hook it is. */
function isLeftToOuterSave({ claim }: RecordState): boolean {
  if (!claim?.unit || claim.written) return false;
  const unit = openUnit();
  return claim.unit !== unit && claim.unit.contains(unit);
}
