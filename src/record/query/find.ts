import { RecordNotFoundError } from '../errors.js';
import type { Mapping } from '../mapping/mapping.js';
import { isKindOf } from '../mapping/navigation.js';
import { describeKey, identityOf, parseKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { flushBeforeQuery } from '../unit/statements.js';
import { type Extras, type Fetched, fetchRecords, type Origin, trackedIdentities } from './fetch.js';
import { include } from './includes.js';
import { databaseOf } from './select.js';
import { applyDefaultScopes, type QuerySpec, withKeys } from './spec.js';

export const originOf = (mapping: Mapping): Origin => ({ database: databaseOf(mapping), tracked: true });

/** Runs a query for records, with all that it includes. */
export async function findRecords(
  spec: QuerySpec,
  origin = originOf(spec.mapping),
  extras?: Extras,
): Promise<Fetched> {
  // Awaited even with nothing to flush, as by every kind of query, so that those begun together keep their order.
  await flushBeforeQuery();
  const fetched = await fetchRecords(spec, origin, extras);
  if (spec.includes.length > 0) await include(fetched.states, spec.includes);
  return fetched;
}

/** The record with a key, among those that the query finds. A key that no row can have finds none. */
export async function findByKey(query: QuerySpec, given: unknown): Promise<RecordState | undefined> {
  const { mapping } = query;
  const key = parseKey(mapping, given);
  if (!key) return undefined;
  const spec = applyDefaultScopes(query);
  const isPlain = spec.conditions.length === 0 && !spec.lock;
  const known = isPlain
    ? trackedIdentities(mapping, originOf(mapping))?.get(identityOf(mapping.key, key))
    : undefined;
  if (!known) {
    const single = { ...withKeys(spec, [key]), orderings: [], limit: undefined, offset: undefined };
    return (await findRecords(single)).states[0];
  }
  if (!isKindOf(known.mapping.type, mapping.type)) return undefined;
  await include([known], spec.includes);
  return known;
}

export function notFound(mapping: Mapping, key: unknown): RecordNotFoundError {
  return new RecordNotFoundError(
    mapping.name,
    key,
    `There is no ${mapping.name} with the key ${describeKey(key)}.`,
  );
}
