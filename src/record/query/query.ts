import { compile, type CompiledSql, isSql, type RowLock, type Sql, sql } from '../../database/fragments.js';
import { suggest } from '../../support/suggest.js';
import { MultipleRecordsError, QueryError } from '../errors.js';
import { fieldOf, isRelation } from '../mapping/navigation.js';
import { type BulkOptions, deleteRows, updateRows } from '../persistence/bulk-change.js';
import { searchConditions } from '../search/search.js';
import type {
  AverageOf,
  FieldAt,
  IncludePath,
  KeyOf,
  Known,
  NumberPath,
  Operands,
  PathValue,
  PropertyName,
  RelationName,
  TargetOf,
  ValuePath,
  Values,
  Where,
} from '../types.js';
import { aggregate, aggregateFor, COUNT, exists, project } from './aggregates.js';
import { recordsSql } from './fetch.js';
import { comparisonCondition, everyOf, filterConditions, opposite, someOf } from './filters.js';
import { findByKey, findRecords, notFound } from './find.js';
import { GroupedQuery } from './grouped-query.js';
import { checkInclude } from './includes.js';
import { streamRecords } from './keyset.js';
import { type Direction, orderingFor, withStableOrder } from './ordering.js';
import {
  type CursorPage,
  type CursorPageOptions,
  type Page,
  type PageOptions,
  paginate,
  paginateByCursor,
} from './pagination.js';
import {
  defaultScopeNames,
  type Expression,
  type QuerySpec,
  SOFT_DELETE,
  type SpecChange,
  specFor,
} from './spec.js';
import { hasRelated, reachableTarget } from './subqueries.js';

/** A reusable piece of a query. */
export type QueryScope<T extends object> = (query: Query<T>) => Query<T>;

/** A filter object, a scope, or a condition written with the `sql` tag. */
export type Criteria<T extends object> = Where<T> | QueryScope<T> | Sql;

const SPEC = Symbol('spec');

declare const RECORD: unique symbol;

/** A query of records that have the members `R`, which lets a scope be generic over several classes. */
type Over<R> = { readonly [RECORD]: Known<R> };

/**
 * A query for records. It never changes: each method gives a new query, and none runs until one such as
 * `all`, `first` or `count` is called.
 *
 * @example await Link.query().where({ owner: user }).with('tags').orderBy('title').limit(20).all()
 */
export class Query<in out T extends object> {
  declare readonly [RECORD]: T;
  readonly #spec: QuerySpec;

  /** @internal */
  constructor(spec: QuerySpec) {
    this.#spec = spec;
  }

  /** @internal */
  get [SPEC](): QuerySpec {
    return this.#spec;
  }

  /** Keeps the records that match. `undefined` as a value throws; `null` finds those with no value. */
  where<R>(this: Over<R>, criteria: Criteria<T> | NoInfer<Where<R>>): Query<T>;
  where<R, P extends ValuePath<R>, O extends keyof Operands<unknown>>(
    this: Over<R>,
    path: P,
    operator: O,
    value: NoInfer<Operands<FieldAt<R, P>>[O]>,
  ): Query<T>;
  where(first: unknown, operator?: string, value?: unknown): Query<T> {
    if (typeof first !== 'string') return this.#and(this.#conditionsOf(first));
    return this.#and([comparisonCondition(this.#spec.mapping, first, operator!, value)]);
  }

  /** Keeps the records that match at least one of the alternatives. */
  whereAny<R>(this: this & Over<R>, ...alternatives: (Criteria<T> | NoInfer<Where<R>>)[]): Query<T> {
    const branches = alternatives.map((criteria) => this.#conditionsOf(criteria));
    // An empty alternative matches all, which `deleteAll` must see as no filter.
    return branches.some((branch) => branch.length === 0) ? this : this.#and([someOf(branches.map(everyOf))]);
  }

  /** Keeps the records that `where` would drop, including those where a value is null. */
  whereNot<R>(this: this & Over<R>, criteria: Criteria<T> | NoInfer<Where<R>>): Query<T> {
    return this.#and([opposite(everyOf(this.#conditionsOf(criteria)))]);
  }

  /** Keeps the records that have a related record: any, or one that matches. */
  whereHas<R, K extends RelationName<R>>(
    this: this & Over<R>,
    relation: K,
    ...criteria: [NoInfer<Criteria<TargetOf<R[K]>>>?]
  ): Query<T> {
    return this.#and([this.#has(relation, criteria)]);
  }

  /** Keeps the records that have no related record, or none that matches. */
  whereHasNo<R, K extends RelationName<R>>(
    this: this & Over<R>,
    relation: K,
    ...criteria: [NoInfer<Criteria<TargetOf<R[K]>>>?]
  ): Query<T> {
    return this.#and([opposite(this.#has(relation, criteria))]);
  }

  /** Keeps the records that match what a user typed, in their `@Searchable` properties. Blank keeps all. */
  search(text: string | null | undefined): Query<T> {
    return this.#and(searchConditions(this.#spec.mapping, text));
  }

  /** Applies scopes, or query objects that have an `apply` method. */
  apply(...scopes: (QueryScope<T> | { apply(query: Query<T>): Query<T> })[]): Query<T> {
    return scopes.reduce<Query<T>>(
      (query, scope) => checked(typeof scope === 'function' ? scope(query) : scope.apply(query)),
      this,
    );
  }

  /** Switches off the named default scopes, or all of them. */
  unscoped(...names: string[]): Query<T> {
    const { mapping, unscoped } = this.#spec;
    const known = defaultScopeNames(mapping);
    for (const name of names.filter((each) => !known.includes(each))) {
      throw new QueryError(`${mapping.name} has no default scope "${name}".${suggest(name, known)}`);
    }
    return this.#change({ unscoped: names.length === 0 ? known : [...unscoped, ...names] });
  }

  /** Also finds the records that `@DeletedAt` marks as deleted. */
  withDeleted(): Query<T> {
    return this.unscoped(SOFT_DELETE);
  }

  /** Loads relations and lazy properties with the records, in one query for each. They then appear in JSON. */
  with<R>(this: this & Over<R>, ...paths: NoInfer<IncludePath<R>>[]): Query<T> {
    for (const path of paths) checkInclude([this.#spec.mapping], path);
    return this.#change({ includes: [...this.#spec.includes, ...paths] });
  }

  /** Sorts, after any earlier `orderBy`. Null counts as the highest value unless `nulls` places it. */
  orderBy<R>(
    this: this & Over<R>,
    by: NoInfer<ValuePath<R>> | Sql,
    direction: Direction = 'asc',
    options: { nulls?: 'first' | 'last' } = {},
  ): Query<T> {
    const { mapping, orderings } = this.#spec;
    return this.#change({ orderings: [...orderings, orderingFor(mapping, by, direction, options.nulls)] });
  }

  limit(count: number): Query<T> {
    return this.#change({ limit: wholeNumber('limit', count, 0) });
  }

  offset(count: number): Query<T> {
    return this.#change({ offset: wholeNumber('offset', count, 0) });
  }

  /** Locks the rows until the unit of work ends, and brings records that it already holds up to date. */
  lock(options: RowLock = {}): Query<T> {
    return this.#change({ lock: options });
  }

  async all(): Promise<T[]> {
    return (await findRecords(this.#spec)).states.map(({ record }) => record as T);
  }

  /** The first record in the query's order, or by key; null if there is none. */
  async first(): Promise<T | null> {
    const [record] = await new Query<T>(withStableOrder(this.#spec)).#atMost(1).all();
    return record ?? null;
  }

  /** The only record, or null. Throws `MultipleRecordsError` if there are more. */
  async one(): Promise<T | null> {
    const records = await this.#atMost(2).all();
    if (records.length > 1) throw new MultipleRecordsError(this.#spec.mapping.name);
    return records[0] ?? null;
  }

  /** The record with this key among those that match. Throws `RecordNotFoundError` if there is none. */
  async find(key: KeyOf<T> | string): Promise<T> {
    const record = await this.tryFind(key);
    if (record === null) throw notFound(this.#spec.mapping, key);
    return record;
  }

  /** The record with this key among those that match, or null. A malformed key finds none. */
  async tryFind(key: KeyOf<T> | string | null): Promise<T | null> {
    return ((await findByKey(this.#spec, key))?.record as T | undefined) ?? null;
  }

  async paginate(options: PageOptions = {}): Promise<Page<T>> {
    return (await paginate(this.#spec, options)) as Page<T>;
  }

  /** A page that starts where the last one ended, however rows were added since, and that counts nothing. */
  async paginateByCursor(options: CursorPageOptions = {}): Promise<CursorPage<T>> {
    return (await paginateByCursor(this.#spec, options)) as CursorPage<T>;
  }

  /** Goes through any number of records in constant memory. The unit of work does not hold on to them. */
  stream({ batchSize = 1000 }: { batchSize?: number } = {}): AsyncGenerator<T, void> {
    return streamRecords(this.#spec, wholeNumber('batchSize', batchSize, 1)) as AsyncGenerator<T, void>;
  }

  /** One property of each record, with no records made. */
  async pluck<P extends ValuePath<T>>(path: P): Promise<PathValue<T, P>[]> {
    return (await project(this.#spec, [path])).map(([value]) => value as PathValue<T, P>);
  }

  /** Some properties of each record, as plain objects keyed by path. */
  async pick<P extends ValuePath<T>>(...paths: [P, ...P[]]): Promise<{ [K in P]: PathValue<T, K> }[]> {
    const rows = await project(this.#spec, paths);
    return rows.map((row) => Object.fromEntries(paths.map((path, at) => [path, row[at]])) as never);
  }

  async exists(): Promise<boolean> {
    return exists(this.#spec);
  }

  async count(): Promise<number> {
    return (await aggregate(this.#spec, COUNT)) as number;
  }

  /** Zero where there are no rows. Exact for decimals and bigints. */
  async sum<P extends NumberPath<T>>(path: P): Promise<NonNullable<PathValue<T, P>>> {
    return this.#aggregate('sum', path);
  }

  async average<P extends NumberPath<T>>(path: P): Promise<AverageOf<PathValue<T, P>>> {
    return this.#aggregate('avg', path);
  }

  async minimum<P extends ValuePath<T>>(path: P): Promise<PathValue<T, P> | null> {
    return this.#aggregate('min', path);
  }

  async maximum<P extends ValuePath<T>>(path: P): Promise<PathValue<T, P> | null> {
    return this.#aggregate('max', path);
  }

  groupBy<P extends ValuePath<T>>(path: P): GroupedQuery<T, PathValue<T, P>> {
    return new GroupedQuery(this.#spec, path);
  }

  /** Sets properties of every matching row in one statement, with no hooks or rules. Gives how many. */
  async updateAll(
    values: { [K in PropertyName<T>]?: Values<T>[K] | Sql },
    options: BulkOptions = {},
  ): Promise<number> {
    return updateRows(this.#spec, values, options);
  }

  /** Deletes every matching row in one statement, with no hooks or cascades. Gives how many. */
  async deleteAll(options: BulkOptions & { readonly permanently?: boolean } = {}): Promise<number> {
    return deleteRows(this.#spec, options);
  }

  /** The statement that `all` would run. */
  toSql(): CompiledSql {
    return compile(recordsSql(this.#spec));
  }

  #change(changes: Partial<QuerySpec>): Query<T> {
    return new Query({ ...this.#spec, ...changes });
  }

  #and(conditions: readonly Expression[]): Query<T> {
    return this.#change({ conditions: [...this.#spec.conditions, ...conditions] });
  }

  #atMost(count: number): Query<T> {
    return this.#change({ limit: Math.min(this.#spec.limit ?? count, count) });
  }

  #conditionsOf(criteria: unknown): readonly Expression[] {
    return narrowed(specFor(this.#spec.mapping), criteria).conditions;
  }

  #has(name: string, criteria: readonly unknown[]): Expression {
    const { mapping } = this.#spec;
    const field = fieldOf(mapping, name);
    if (!isRelation(field))
      throw new QueryError(`${mapping.name}.${name} is no relation. Use where() for it.`);
    // No argument takes any related record, but `undefined` is a filter that went missing.
    const filter = criteria.length === 0 ? {} : criteria[0];
    return hasRelated(field, narrowed(specFor(reachableTarget(mapping, field)), filter));
  }

  async #aggregate<Value>(name: 'sum' | 'avg' | 'min' | 'max', path: string): Promise<Value> {
    return (await aggregate(this.#spec, aggregateFor(this.#spec, name, path))) as Value;
  }
}

/** A program's scope, as something that the layers below `Query` can apply. */
export function specChangeOf(scope: (query: never) => unknown): SpecChange {
  return (spec) => checked(scope(new Query(spec) as never))[SPEC];
}

function narrowed(blank: QuerySpec, criteria: unknown): QuerySpec {
  if (typeof criteria === 'function') return specChangeOf(criteria as (query: never) => unknown)(blank);
  const conditions = isSql(criteria)
    ? [() => sql`(${sql.given(criteria)})`]
    : filterConditions(blank.mapping, criteria);
  return { ...blank, conditions };
}

function checked<T extends object>(result: unknown): Query<T> {
  if (result instanceof Query) return result as Query<T>;
  throw new QueryError('A scope must return a query, and not a promise of one. Return what where() gives.');
}

function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new QueryError(
    `${name} must be a whole number from ${least} up, but is ${String(value).slice(0, 30)}.`,
  );
}
