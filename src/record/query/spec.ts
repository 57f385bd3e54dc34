import { amongKeys, type Fragment, type KeyColumn, type RowLock, sql } from '../../database/fragments.js';
import type { Mapping, Typed } from '../mapping/mapping.js';
import { familyOf } from '../mapping/navigation.js';
import type { Key } from '../state/keys.js';
import { toParameter } from '../state/stored-values.js';
import type { Source } from './source.js';

/** SQL that is written once it is known what the class's tables are called in the statement. */
export type Expression = (source: Source) => Fragment;

export interface Ordering {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly nullable: boolean;
  /** The property's path; none for raw SQL. */
  readonly path: string | undefined;
}

/** A query as a value. */
export interface QuerySpec {
  readonly mapping: Mapping;
  readonly conditions: readonly Expression[];
  readonly orderings: readonly Ordering[];
  readonly includes: readonly string[];
  /** The names of the default scopes that are switched off. */
  readonly unscoped: readonly string[];
  readonly limit: number | undefined;
  readonly offset: number | undefined;
  readonly lock: RowLock | undefined;
}

export type SpecChange = (spec: QuerySpec) => QuerySpec;

/** The name of the default scope that `@DeletedAt` brings. */
export const SOFT_DELETE = 'softDelete';

const NONE: readonly never[] = [];

export function specFor(mapping: Mapping, given: Partial<QuerySpec> = {}): QuerySpec {
  const {
    conditions = NONE,
    orderings = NONE,
    includes = NONE,
    unscoped = NONE,
    limit,
    offset,
    lock,
  } = given;
  return { mapping, conditions, orderings, includes, unscoped, limit, offset, lock };
}

export function defaultScopeNames(mapping: Mapping): string[] {
  return [...mapping.defaultScopes.keys(), ...(mapping.roles.deletedAt ? [SOFT_DELETE] : [])];
}

/** A query of every row, whatever the default scopes say. */
export const unscopedSpec = (mapping: Mapping): QuerySpec =>
  specFor(mapping, { unscoped: defaultScopeNames(mapping) });

export function withCondition(spec: QuerySpec, condition: Expression): QuerySpec {
  return { ...spec, conditions: [...spec.conditions, condition] };
}

/** That `columns`, which have the types of `typed`, hold one of `keys`. */
export function holdsKeys(
  columns: readonly KeyColumn[],
  typed: readonly Typed[],
  keys: readonly Key[],
): Fragment {
  return amongKeys(
    columns,
    keys.map((key) => typed.map(({ type }, at) => toParameter(type, key[at]))),
  );
}

export function withKeys(spec: QuerySpec, keys: readonly Key[]): QuerySpec {
  const { key } = spec.mapping;
  return withCondition(spec, (source) => holdsKeys(source.keyColumns(key), key, keys));
}

/** The same query with its default scopes worked out now, in the present context, as plain conditions. */
export function applyDefaultScopes(spec: QuerySpec): QuerySpec {
  const { mapping, unscoped } = spec;
  if (mapping.defaultScopes.size === 0 && !mapping.roles.deletedAt) return spec;
  const names = defaultScopeNames(mapping);
  if (names.every((name) => unscoped.includes(name))) return spec;
  const conditions = [...spec.conditions];
  for (const [name, scope] of mapping.defaultScopes) {
    if (!unscoped.includes(name)) conditions.push(...scope(specFor(mapping)).conditions);
  }
  const { deletedAt } = mapping.roles;
  if (deletedAt && !unscoped.includes(SOFT_DELETE)) {
    conditions.push((source) => sql.raw(`${source.column(deletedAt)} is null`));
  }
  return { ...spec, conditions, unscoped: names };
}

/** All that a row must meet: the query's conditions, the default scopes, and being of the class. */
export function conditionsOf(spec: QuerySpec, source: Source): Fragment[] {
  const conditions = applyDefaultScopes(spec).conditions.map((condition) => condition(source));
  const { base, discriminator } = spec.mapping;
  if (base && discriminator) {
    const values = familyOf(spec.mapping).map((member) => [member.discriminatorValue]);
    conditions.push(amongKeys(source.keyColumns([discriminator]), values));
  }
  return conditions;
}
