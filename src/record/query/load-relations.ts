import { sql } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import type { Membership } from '../associations/association.js';
import type { Address } from '../associations/reference-association.js';
import { databaseBeside } from '../associations/related-state.js';
import { QueryError } from '../errors.js';
import type { Children, Mapping, Reference, Relation, Through } from '../mapping/mapping.js';
import { inverseOf, isKindOf, stepsOf, tagOf } from '../mapping/navigation.js';
import { mappingOf } from '../mapping/registry.js';
import { isColumnChanged } from '../state/columns.js';
import { identityInRow, storedKey } from '../state/keys.js';
import { byDatabase, type RecordState } from '../state/record-state.js';
import { writerTo } from '../unit/statements.js';
import { companionsOf, gather } from './cohorts.js';
import { fetchRecords, type Origin, trackedIdentities } from './fetch.js';
import { withStableOrder } from './ordering.js';
import { pairwiseEqual, Source } from './source.js';
import {
  holdsKeys,
  type QuerySpec,
  SOFT_DELETE,
  specFor,
  unscopedSpec,
  withCondition,
  withKeys,
} from './spec.js';

/** Loads a relation of one record and of its whole cohort, which is why a loop makes no query per turn. */
export function loadForCohort(state: RecordState, relation: Relation): Promise<void> {
  return state.association(relation).loading ?? loadRelation(companionsOf(state, relation), relation);
}

/** Loads a relation for those of `states` that have it and lack it. */
export async function loadRelation(states: readonly RecordState[], relation: Relation): Promise<void> {
  const waits = new Set<Promise<void>>();
  const lacking: RecordState[] = [];
  for (const state of new Set(states)) {
    if (!state.has(relation) || !lacks(state, relation)) continue;
    const { loading } = state.association(relation);
    if (loading) waits.add(loading);
    else lacking.push(state);
  }
  for (const owners of byDatabase(lacking)) {
    const loading = load(owners, relation).finally(() => {
      for (const owner of owners) owner.association(relation).loading = undefined;
    });
    for (const owner of owners) owner.association(relation).loading = loading;
    waits.add(loading);
  }
  await Promise.all(waits);
}

/** The members that the database has for each owner, by the owner's identity. */
export async function fetchMembers(
  owners: readonly RecordState[],
  relation: Membership,
  { everyRow = false } = {},
): Promise<Map<unknown, RecordState[]>> {
  const target = mappingOf(relation.target);
  const { mapping } = owners[0]!;
  const source = new Source(target);
  let spec = everyRow ? unscopedSpec(target) : scopedSpec(target, relation);
  let join = '';
  let columns;
  if (relation.kind === 'children') {
    const inverse = inverseOf(relation);
    const tagOfOwner = (owner: RecordState): unknown[] =>
      inverse.polymorphic ? [tagOf(inverse, owner.mapping.type)] : [];
    const keys = owners.map((owner) => [...storedKey(owner), ...tagOfOwner(owner)]);
    columns = source.keyColumns(inverse.columns);
    spec = withCondition(spec, () => holdsKeys(source.keyColumns(inverse.columns), inverse.columns, keys));
  } else {
    const toTarget = source.referringColumns(relation.table, relation.targetColumns, target);
    const toOwner = source.referringColumns(relation.table, relation.ownerColumns, mapping);
    join = ` join ${relation.table.sql} on ${pairwiseEqual(toTarget, source.keyColumns(target.key))}`;
    columns = toOwner;
    spec = withCondition(spec, () => holdsKeys(toOwner, mapping.key, owners.map(storedKey)));
  }
  const extras = { join, columns: columns.map((column) => sql.raw(column.sql)) };
  const found = await fetchRecords(withStableOrder(spec), originBeside(owners[0]!, target), extras);
  const members = new Map<unknown, RecordState[]>();
  found.states.forEach((member, at) => {
    const owner = identityInRow(mapping.key, found.rows[at]!, found.firstExtra);
    getOrCreate(members, owner, noRecords).push(member);
  });
  return members;
}

const noRecords = (): RecordState[] => [];

function lacks(state: RecordState, relation: Relation): boolean {
  if (relation.kind === 'children' || relation.kind === 'manyToMany') {
    if (state.association(relation).needsStored) return true;
  }
  return !state.association(relation).isLoaded;
}

function originBeside(owner: RecordState, target: Mapping): Origin {
  return { database: databaseBeside(owner, target), tracked: owner.cohort?.tracked ?? true };
}

function scopedSpec(target: Mapping, relation: Membership): QuerySpec {
  const spec = relation.scope?.(specFor(target)) ?? specFor(target);
  if (spec.limit === undefined && spec.offset === undefined && spec.includes.length === 0 && !spec.lock)
    return spec;
  throw new QueryError(
    `The scope of ${relation.owner.name}.${relation.name} may only filter and sort, ` +
      'because one query serves many owners. Query the related class for anything more.',
  );
}

function load(owners: readonly RecordState[], relation: Relation): Promise<void> {
  if (relation.kind === 'reference') return loadReferences(owners, relation);
  return relation.kind === 'through' ? loadThrough(owners, relation) : loadMembers(owners, relation);
}

async function loadReferences(owners: readonly RecordState[], relation: Reference): Promise<void> {
  const wanted = new Map<Mapping, [RecordState, Address][]>();
  for (const owner of owners) {
    const { address } = owner.association(relation);
    if (address) getOrCreate(wanted, address.mapping, () => []).push([owner, address]);
    else owner.association(relation).resolve(undefined);
  }
  for (const [mapping, requests] of wanted) {
    const origin = originBeside(owners[0]!, mapping);
    const targets = await findTargets(
      mapping,
      origin,
      requests.map(([, address]) => address),
    );
    const writer = origin.tracked ? writerTo(origin.database) : undefined;
    for (const [owner, address] of requests) {
      const association = owner.association(relation);
      if (association.isLoaded || association.address?.identity !== address.identity) continue;
      const target = targets.get(address.identity);
      association.resolve(target);
      if (writer && !writer.provisional.has(owner) && (!target || writer.provisional.has(target)))
        writer.onRollback(origin.database, () => association.unload());
    }
  }
}

async function findTargets(
  mapping: Mapping,
  origin: Origin,
  addresses: readonly Address[],
): Promise<Map<unknown, RecordState>> {
  // The unit may hold a record that a default scope would now hide.
  const known = mapping.defaultScopes.size === 0 ? trackedIdentities(mapping, origin) : undefined;
  const targets = new Map<unknown, RecordState>();
  const missing = new Map<unknown, Address>();
  for (const address of addresses) {
    const target = known?.get(address.identity);
    if (target && isKindOf(target.mapping.type, mapping.type)) targets.set(address.identity, target);
    else missing.set(address.identity, address);
  }
  if (missing.size > 0) {
    // A record that is only marked as deleted is still what its referrers point to.
    const spec = withKeys(
      specFor(mapping, { unscoped: [SOFT_DELETE] }),
      [...missing.values()].map(({ key }) => key),
    );
    for (const target of (await fetchRecords(spec, origin)).states) targets.set(target.identity, target);
  }
  gather([...targets.values()], origin.tracked);
  return targets;
}

async function loadMembers(owners: readonly RecordState[], relation: Membership): Promise<void> {
  const stored = owners.filter((owner) => !owner.isNew);
  const found = stored.length > 0 ? await fetchMembers(stored, relation) : undefined;
  const { database, tracked } = originBeside(owners[0]!, mappingOf(relation.target));
  const writer = tracked ? writerTo(database) : undefined;
  for (const owner of owners) {
    if (!writer?.provisional.has(owner))
      writer?.onRollback(database, () => owner.association(relation).unload());
    const members = found?.get(owner.identity) ?? [];
    if (relation.kind === 'children') introduce(owner, relation, members);
    owner
      .association(relation)
      .resolve(relation.kind === 'children' && relation.single ? members.slice(0, 1) : members);
  }
}

/** Spares each child the query for its parent, and leaves out one that has been moved away in memory. */
function introduce(parent: RecordState, relation: Children, children: readonly RecordState[]): void {
  const inverse = inverseOf(relation);
  for (const child of children) {
    const reference = child.association(inverse);
    if (reference.pointsTo(parent)) {
      if (!reference.isLoaded) reference.resolve(parent);
    } else if (inverse.columns.some((column) => isColumnChanged(child, column))) {
      parent.association(relation).mirror(child, false);
    }
  }
}

async function loadThrough(owners: readonly RecordState[], relation: Through): Promise<void> {
  const [via, source] = stepsOf(relation);
  await loadRelation(owners, via);
  await loadRelation(
    owners.flatMap((owner) => owner.association(via).members()),
    source,
  );
}
