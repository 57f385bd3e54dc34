import type { RequestContext } from '../../http/request-context.js';
import type { Mapping } from '../../record/mapping/mapping.js';
import { findRecords } from '../../record/query/find.js';
import { type Query, specChangeOf } from '../../record/query/query.js';
import { type QuerySpec, specFor, withKeys } from '../../record/query/spec.js';
import { identityOf, type Key } from '../../record/state/keys.js';
import type { BindScope } from './plan.js';

/** A query for the records that a request may name. */
export function scopedSpec(
  mapping: Mapping,
  scope: BindScope | undefined,
  context: RequestContext,
): QuerySpec {
  const spec = specFor(mapping);
  return scope ? specChangeOf((query: Query<object>) => scope(query, context))(spec) : spec;
}

/** The record for each key, in one query. A key that is undefined, unknown or out of scope gives undefined. */
export async function findEach(
  spec: QuerySpec,
  keys: readonly (Key | undefined)[],
): Promise<(object | undefined)[]> {
  const identify = (key: Key): unknown => identityOf(spec.mapping.key, key);
  const wanted = new Map<unknown, Key>();
  for (const key of keys) if (key) wanted.set(identify(key), key);
  if (wanted.size === 0) return keys.map(() => undefined);
  const unpaged = { ...spec, orderings: [], limit: undefined, offset: undefined };
  const { states } = await findRecords(withKeys(unpaged, [...wanted.values()]));
  const found = new Map(states.map((state) => [state.identity, state.record]));
  return keys.map((key) => key && found.get(identify(key)));
}
