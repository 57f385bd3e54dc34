import { compile, type Fragment, sql } from '../../database/fragments.js';
import { hasHook, runHook, runHooks } from '../hooks.js';
import type { Children, Column, ManyToMany, Reference } from '../mapping/mapping.js';
import { inverseOf } from '../mapping/navigation.js';
import { fetchMembers, loadRelation } from '../query/load-relations.js';
import { Source } from '../query/source.js';
import { holdsKeys } from '../query/spec.js';
import { readColumn } from '../state/columns.js';
import { identityInRow, storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import type { Unit } from '../unit/unit.js';
import { Checkpoint } from './checkpoint.js';
import { writeRows } from './constraints.js';
import { batchesOf } from './insert.js';
import { deleteOwnedRows } from './side-tables.js';
import { staleRecord } from './update.js';

/** Has a record's `afterCommit` hook run when the unit commits: once, however often it is written until then. */
export function scheduleAfterCommit(unit: Unit, state: RecordState): void {
  if (!hasHook(state.record, 'afterCommit')) return;
  const { root } = unit;
  unit.afterCommit(async () => {
    if (root.notified.has(state)) return;
    root.notified.add(state);
    await runHook(state, 'afterCommit');
  });
}

/** One call of `delete`, with all that it cascades to. The number of statements does not grow with the rows. */
export class Deletion {
  readonly #unit: Unit;
  readonly #now = new Date();
  readonly #seen = new Set<RecordState>();

  constructor(unit: Unit) {
    this.#unit = unit;
  }

  async run(states: readonly RecordState[], permanently: boolean): Promise<void> {
    const due = [...new Set(states)].filter((state) => this.#isDue(state, permanently));
    for (const state of due) this.#seen.add(state);
    await runHooks(due, 'beforeDelete');
    for (const batch of batchesOf(due.map((state) => ({ state, database: state.database! })))) {
      const members = batch.map(({ state }) => state);
      await this.#deleteBatch(members, permanently ? undefined : members[0]!.mapping.roles.deletedAt);
    }
    await runHooks(due, 'afterDelete');
    for (const state of due) scheduleAfterCommit(this.#unit, state);
  }

  #isDue(state: RecordState, permanently: boolean): boolean {
    const mark = permanently ? undefined : state.mapping.roles.deletedAt;
    return state.status === 'stored' && !this.#seen.has(state) && (!mark || isNothing(state.row[mark.index]));
  }

  async #deleteBatch(states: readonly RecordState[], mark: Column | undefined): Promise<void> {
    // Marking a record can be undone, so it cascades only to records that can be marked too.
    const reached = (related: RecordState[]): RecordState[] =>
      mark ? related.filter((state) => state.mapping.roles.deletedAt) : related;
    const afterwards: RecordState[][] = [];
    for (const relation of states[0]!.mapping.relations) {
      if (relation.kind === 'through' || !relation.cascadeDelete) continue;
      const related = reached(await relatedTo(states, relation));
      if (relation.kind === 'children') await this.run(related, !mark);
      else afterwards.push(related);
    }
    await (mark ? this.#mark(states, mark) : this.#remove(states));
    await this.run(afterwards.flat(), false);
  }

  async #mark(states: readonly RecordState[], mark: Column): Promise<void> {
    const { tables, roles } = states[0]!.mapping;
    const stamps = roles.updatedAt ? [mark, roles.updatedAt] : [mark];
    const assignments = stamps.map(({ name }) => sql`${sql.id(name)} = ${this.#now}`);
    if (roles.version)
      assignments.push(sql`${sql.id(roles.version.name)} = ${sql.id(roles.version.name)} + 1`);
    await this.#writeGuarded(states, sql`update ${sql.raw(tables[0].sql)} set ${sql.join(assignments)}`);
    for (const state of states) {
      const checkpoint = new Checkpoint(this.#unit, state, state.database!);
      const row = [...state.row];
      for (const column of stamps) {
        row[column.index] = this.#now;
        checkpoint.set(column, new Date(this.#now));
      }
      if (roles.version) checkpoint.accept(row, roles.version, Number(readColumn(state, roles.version)) + 1);
      state.row = row;
    }
  }

  async #remove(states: readonly RecordState[]): Promise<void> {
    const { tables, key, relations, valuesFields } = states[0]!.mapping;
    // A legacy schema may not cascade to these by itself.
    for (const owned of [
      ...valuesFields,
      ...relations.filter((relation) => relation.kind === 'manyToMany'),
    ]) {
      await deleteOwnedRows(this.#unit, states, owned.table, owned.ownerColumns);
    }
    const keyNames = key.map(({ name }) => name);
    for (const table of tables.slice(1).toReversed())
      await deleteOwnedRows(this.#unit, states, table, keyNames);
    await this.#writeGuarded(states, sql`delete from ${sql.raw(tables[0].sql)}`);
    for (const state of states) markDeleted(this.#unit, state);
  }

  /** Runs a statement on the records' rows, and only on the versions that they were read at. */
  async #writeGuarded(states: readonly RecordState[], head: Fragment): Promise<void> {
    const { mapping, database } = states[0]!;
    const { version } = mapping.roles;
    const source = new Source(mapping);
    const guard = version ? [...mapping.key, version] : mapping.key;
    const keys = states.map((state) => [
      ...storedKey(state),
      ...(version ? [readColumn(state, version)] : []),
    ]);
    const returning = sql.raw(mapping.key.map((column) => source.column(column)).join(', '));
    const statement = sql`${head} where ${holdsKeys(source.keyColumns(guard), guard, keys)} returning ${returning}`;
    const { rows } = await writeRows(this.#unit, mapping, database!, compile(statement));
    const written = new Set(rows.map((row) => identityInRow(mapping.key, row)));
    const missed = version && states.find((state) => !written.has(state.identity));
    if (missed) throw staleRecord(missed);
  }
}

/** Takes note that a record's row is gone, also in the unit's own record if that is another object. */
export function markDeleted(unit: Unit, state: RecordState): void {
  for (const each of new Set([state, unit.identities.twinOf(state) ?? state])) {
    new Checkpoint(unit, each, each.database!).forget();
  }
}

async function relatedTo(
  states: readonly RecordState[],
  relation: Reference | Children | ManyToMany,
): Promise<RecordState[]> {
  if (relation.kind === 'reference') {
    await loadRelation(states, relation);
    return states.flatMap((state) => state.association(relation).members());
  }
  // Children that a default scope hides would still hold on to their parent.
  const found = await fetchMembers(states, relation, {
    everyRow: relation.kind === 'children' && !relation.scope,
  });
  return states.flatMap((state) =>
    (found.get(state.identity) ?? []).filter((member) => {
      const reference = relation.kind === 'children' ? member.association(inverseOf(relation)) : undefined;
      return !reference || reference.isEmpty || reference.pointsTo(state);
    }),
  );
}
