import { EMPTY, type Fragment, isSql, type Sql, sql } from '../../database/fragments.js';
import { QueryError } from '../errors.js';
import type { Mapping } from '../mapping/mapping.js';
import { resolveScalar } from './paths.js';
import type { Source } from './source.js';
import type { Ordering, QuerySpec } from './spec.js';

export type Direction = 'asc' | 'desc';

export function orderingFor(
  mapping: Mapping,
  by: string | Sql,
  direction: Direction,
  nulls?: 'first' | 'last',
): Ordering {
  if (direction !== 'asc' && direction !== 'desc') {
    throw new QueryError(`The direction of an order must be 'asc' or 'desc'.`);
  }
  const descending = direction === 'desc';
  const nullsFirst = nulls === undefined ? descending : nulls === 'first';
  if (isSql(by))
    return {
      expression: () => sql`(${sql.given(by)})`,
      descending,
      nullsFirst,
      nullable: true,
      path: undefined,
    };
  const { expression, nullable } = resolveScalar(mapping, by);
  return { expression, descending, nullsFirst, nullable, path: by };
}

/** Ends the order with the key, so that it is the same every time and no row falls between two pages. */
export function withStableOrder(spec: QuerySpec): QuerySpec {
  const descending = spec.orderings.at(-1)?.descending ?? false;
  const byKey = spec.mapping.key
    .filter(
      (column) => spec.mapping.key.length > 1 || !spec.orderings.some(({ path }) => path === column.property),
    )
    .map((column) => ({
      expression: (source: Source) => sql.raw(source.column(column)),
      descending,
      nullsFirst: descending,
      nullable: false,
      path: column.property,
    }));
  return { ...spec, orderings: [...spec.orderings, ...byKey] };
}

export function orderClause(orderings: readonly Ordering[], source: Source): Fragment {
  if (orderings.length === 0) return EMPTY;
  const terms = orderings.map(({ expression, descending, nullsFirst }) => {
    const nulls = nullsFirst ? ' nulls first' : ' nulls last';
    return sql`${expression(source)}${sql.raw((descending ? ' desc' : '') + (nullsFirst === descending ? '' : nulls))}`;
  });
  return sql` order by ${sql.join(terms)}`;
}
