import type { AbstractClass } from '../../support/types.js';
import type { Collection } from '../associations/collection.js';
import type { Ref } from '../associations/ref.js';
import type { BelongsToAnyOptions, BelongsToOptions, Cascade, LinkTableOptions } from '../mapping/options.js';
import { type QueryScope, specChangeOf } from '../query/query.js';
import type { RelationName } from '../types.js';
import { declaring, type Exactly, type RelationDecorator } from './field-decorator.js';

/** Options of `@HasMany` and `@HasOne`. */
export interface HasManyOptions<Target extends object> {
  readonly cascade?: Cascade;
  /** Filters and sorts the members, which are otherwise in the order of their keys. */
  readonly scope?: QueryScope<Target>;
}

/** Options of `@HasAndBelongsToMany`. */
export interface ManyToManyOptions<Target extends object> extends LinkTableOptions {
  readonly cascade?: Exclude<Cascade, 'allDeleteOrphan'>;
  /** Filters and sorts the members, which are otherwise in the order of their keys. */
  readonly scope?: QueryScope<Target>;
}

type RefTo<Target extends object, Options> = Options extends
  | { readonly nullable: true }
  | { readonly notFound: 'null' }
  ? Ref<Target | null>
  : Ref<Target>;

/**
 * A reference to one record, kept in a column of this one.
 *
 * @example
 * ```ts
 * @BelongsTo(() => User) owner!: Ref<User>;   // owner_id
 * ```
 */
export function BelongsTo<Target extends object, const Options extends BelongsToOptions = object>(
  target: () => AbstractClass<Target>,
  options?: Exactly<Options, BelongsToOptions>,
): RelationDecorator<RefTo<Target, Options>> {
  return declaring({ kind: 'belongsTo', target, options: options ?? {} });
}

/**
 * A reference to a record of one of several classes. The names are what the type column stores.
 *
 * @example
 * ```ts
 * @BelongsToAny(() => ({ post: Post, photo: Photo })) subject!: Ref<Post | Photo>;
 * ```
 */
export function BelongsToAny<
  Targets extends Record<string, AbstractClass>,
  const Options extends BelongsToAnyOptions = object,
>(
  targets: () => Targets,
  options?: Exactly<Options, BelongsToAnyOptions>,
): RelationDecorator<RefTo<InstanceType<Targets[keyof Targets]>, Options>> {
  return declaring({ kind: 'belongsToAny', targets, options: options ?? {} });
}

/**
 * The records whose reference `inverse` points to this one.
 *
 * @example
 * ```ts
 * @HasMany(() => Link, 'owner', { cascade: 'all' }) links!: Collection<Link>;
 * ```
 */
export function HasMany<Target extends object>(
  target: () => AbstractClass<Target>,
  inverse: NoInfer<RelationName<Target>>,
  { cascade = 'none', scope }: NoInfer<HasManyOptions<Target>> = {},
): RelationDecorator<Collection<Target>> {
  return declaring({ kind: 'hasMany', target, inverse, cascade, scope: scope && specChangeOf(scope) });
}

/**
 * The one record, if any, whose reference `inverse` points to this one.
 *
 * @example
 * ```ts
 * @HasOne(() => Profile, 'user') profile!: Ref<Profile | null>;
 * ```
 */
export function HasOne<Target extends object>(
  target: () => AbstractClass<Target>,
  inverse: NoInfer<RelationName<Target>>,
  { cascade = 'none', scope }: NoInfer<HasManyOptions<Target>> = {},
): RelationDecorator<Ref<Target | null>> {
  return declaring({ kind: 'hasOne', target, inverse, cascade, scope: scope && specChangeOf(scope) });
}

/**
 * A many-to-many relation, kept in a table of links.
 *
 * @example
 * ```ts
 * @HasAndBelongsToMany(() => Tag) tags!: Collection<Tag>;   // links_tags
 * ```
 */
export function HasAndBelongsToMany<Target extends object>(
  target: () => AbstractClass<Target>,
  { cascade = 'none', scope, ...options }: NoInfer<ManyToManyOptions<Target>> = {},
): RelationDecorator<Collection<Target>> {
  return declaring({ kind: 'manyToMany', target, options, cascade, scope: scope && specChangeOf(scope) });
}

/**
 * The records found by following this class's relation `via`, then `source` on each. It is read-only.
 *
 * @example
 * ```ts
 * @HasManyThrough('memberships', 'team') teams!: Collection<Team>;
 * ```
 */
export function HasManyThrough<const Via extends string>(
  via: Via,
  source: string,
): (prototype: Record<Via, unknown>, property: string) => void {
  return declaring({ kind: 'through', via, source });
}
