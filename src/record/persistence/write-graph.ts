import { RelationError } from '../errors.js';
import { type Changes, hasHook, runHook } from '../hooks.js';
import { inverseOf } from '../mapping/navigation.js';
import { gather } from '../query/cohorts.js';
import { changedColumns, changesOf, hasChanges } from '../state/changes.js';
import { describeRecord } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import type { Unit } from '../unit/unit.js';
import { Deletion, scheduleAfterCommit } from './delete.js';
import type { Graph, Node } from './graph.js';
import { awaitedReferences, batchesOf, inInsertOrder, insertBatch } from './insert.js';
import { writeLinks, writeValues } from './side-tables.js';
import { updateBatchesOf } from './update-batches.js';
import { updateRecords } from './update.js';

/** Writes a validated graph, in an order that its constraints allow. */
export class GraphWriter {
  /** The records of the statement that is running, so that a failure can be laid at their door. */
  writing: readonly Node[] = [];
  readonly #unit: Unit;
  readonly #graph: Graph;
  readonly #nodes: readonly Node[];
  readonly #created: readonly Node[];
  readonly #edited: readonly Node[];
  readonly #changes = new Map<Node, Changes>();

  constructor(unit: Unit, graph: Graph) {
    this.#unit = unit;
    this.#graph = graph;
    this.#nodes = graph.withoutOrphans(graph.nodes);
    this.#created = this.#nodes.filter(({ state }) => state.isNew);
    this.#edited = this.#nodes.filter(({ state }) => !state.isNew && hasChanges(state));
    for (const node of this.#nodes) {
      checkSameDatabase(node);
      const { record } = node.state;
      const isWatched =
        hasHook(record, 'afterSave') || hasHook(record, node.state.isNew ? 'afterCreate' : 'afterUpdate');
      if (isWatched) this.#changes.set(node, changesOf(node.state));
    }
  }

  async write(): Promise<void> {
    const now = new Date();
    // What leaves or changes goes first, as it may give up a unique value that a new row takes.
    if (this.#graph.orphans.size > 0) await this.#deleteOrphans();
    const later = this.#edited.filter(({ state }) => awaitedReferences(state).length > 0);
    const sooner = this.#edited.filter(({ state }) => awaitedReferences(state).length === 0);
    if (sooner.length > 0) await this.#update(releasedFirst(sooner), now);
    if (this.#created.length > 0) await this.#insert(now);
    if (later.length > 0) await this.#update(later, now);
    this.writing = [];
    if (this.#nodes.length > 1 || this.#nodes.some(mayHaveSideRows)) await this.#writeSideTables();
    this.#settleRelations();
  }

  async runAfterHooks(): Promise<void> {
    const awaitsCommit = ({ state }: Node): boolean => hasHook(state.record, 'afterCommit');
    if (this.#changes.size === 0 && !this.#nodes.some(awaitsCommit)) return;
    const written = new Map<Node, 'afterCreate' | 'afterUpdate'>([
      ...this.#created.map((node) => [node, 'afterCreate'] as const),
      ...this.#edited.map((node) => [node, 'afterUpdate'] as const),
    ]);
    for (const node of this.#nodes) {
      const hook = written.get(node);
      const changes = this.#changes.get(node);
      if (hook && changes) await runHook(node.state, hook, changes);
      if (changes) await runHook(node.state, 'afterSave', changes);
      if (hook) scheduleAfterCommit(this.#unit, node.state);
    }
  }

  async #deleteOrphans(): Promise<void> {
    const { orphans } = this.#graph;
    await new Deletion(this.#unit).run([...orphans.keys()], false);
    for (const [orphan, relation] of orphans) {
      if (orphan.status === 'deleted') continue;
      // It is only marked as deleted, and its row still names its parent.
      const reference = orphan.association(inverseOf(relation));
      reference.reset();
      this.#unit.onRollback(orphan.database!, () => reference.set(null));
    }
  }

  async #insert(now: Date): Promise<void> {
    const unfinished: Node[] = [];
    for (const batch of inInsertOrder(this.#created)) {
      for (const node of batch) if (awaitedReferences(node.state).length > 0) unfinished.push(node);
      this.writing = batch;
      await insertBatch(this.#unit, batch, now);
    }
    if (unfinished.length > 0) await this.#update(unfinished, undefined);
  }

  async #update(nodes: readonly Node[], editedAt: Date | undefined): Promise<void> {
    for (const batch of updateBatchesOf(nodes)) {
      this.writing = batch;
      await updateRecords(
        this.#unit,
        batch.map(({ state }) => state),
        editedAt,
      );
    }
  }

  async #writeSideTables(): Promise<void> {
    const created = new Set(this.#created.filter(mayHaveSideRows).map(({ state }) => state));
    for (const batch of batchesOf([...this.#created, ...this.#edited])) {
      const owners = batch.map(({ state }) => state);
      const { valuesFields, relations } = owners[0]!.mapping;
      for (const field of valuesFields) await writeValues(this.#unit, owners, field, created);
      for (const relation of relations) {
        const isUsed = (owner: RecordState): boolean => owner.usedAssociation(relation) !== undefined;
        if (relation.kind === 'manyToMany' && owners.some(isUsed))
          await writeLinks(this.#unit, owners, relation);
      }
      if (owners.length > 1) gather(owners, true);
    }
  }

  /** Tells both sides of each relation that their changes are written. */
  #settleRelations(): void {
    for (const { state, database } of [...this.#created, ...this.#edited]) {
      if (!state.usesRelations) continue;
      const undoable = (undo: (() => void) | undefined): void =>
        undo && this.#unit.onRollback(database, undo);
      for (const relation of state.mapping.relations) {
        if (relation.kind === 'through' || !state.usedAssociation(relation)) continue;
        if (relation.kind === 'reference') {
          for (const side of state.association(relation).otherSides()) undoable(side.settle(state));
          continue;
        }
        if (relation.kind === 'manyToMany') {
          const links = state.association(relation);
          const linked = links.changes().filter(([, { own }]) => own);
          for (const side of linked.flatMap(([member]) => links.otherSides(member)))
            undoable(side.settle(state));
        }
        undoable(state.association(relation).settleOwn());
      }
    }
  }
}

const mayHaveSideRows = ({ state }: Node): boolean =>
  state.usesRelations || state.mapping.valuesFields.length > 0;

function releasedFirst(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length < 2) return nodes;
  const isReleased = ({ state }: Node): boolean =>
    changedColumns(state).some(
      ({ source }) => source.kind === 'reference' && state.association(source.relation).isEmpty,
    );
  return [...nodes.filter(isReleased), ...nodes.filter((node) => !isReleased(node))];
}

/** A key means nothing in another tenant's database, where it would name some other record. */
function checkSameDatabase({ state, database }: Node): void {
  if (state.mapping.database !== undefined || !state.usesRelations) return;
  const isForeign = (other: RecordState): boolean =>
    other.mapping.database === undefined && other.database !== undefined && other.database !== database;
  for (const relation of state.mapping.relations) {
    if (relation.kind === 'through' || !state.usedAssociation(relation)) continue;
    const related =
      relation.kind === 'reference'
        ? state.association(relation).members()
        : state.association(relation).pendingMembers();
    const copiedFrom = relation.kind === 'reference' ? state.association(relation).copiedFrom : undefined;
    const stranger = related.find(isForeign);
    if (!stranger && (copiedFrom ?? database) === database) continue;
    throw new RelationError(
      `${state.mapping.name}.${relation.name} was given ${stranger ? describeRecord(stranger) : 'a reference'}, ` +
        'which is from another database. Find the record in this one.',
    );
  }
}
