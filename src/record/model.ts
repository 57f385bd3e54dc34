import type { Sql } from '../database/fragments.js';
import type { AbstractClass } from '../support/types.js';
import { type ErrorList, errorsOf } from '../validation/error-list.js';
import type { Changes } from './hooks.js';
import type { UpsertOptions } from './persistence/bulk-insert.js';
import type { ReloadOptions } from './persistence/reload.js';
import type { SaveOptions } from './persistence/save.js';
import type { Criteria, Query } from './query/query.js';
import { type DeleteOptions, type Repository, repository } from './repository.js';
import { toJSON } from './state/serialize.js';
import { stateOf } from './state/state-of.js';
import type { IncludePath, KeyOf, Known, PropertyName, Values } from './types.js';

const repositoryOf = <T extends object>(record: T): Repository<T> =>
  repository(record.constructor as AbstractClass<T>);

/**
 * Puts the methods of a class's `Repository` on the class and its records.
 *
 * @example
 * ```ts
 * @ActiveRecord()
 * export class Link extends Model {
 *   @PrimaryKey() id!: number;
 *   @Property('string') title!: string;
 * }
 * ```
 */
export abstract class Model {
  /** Makes a new record, without saving it. */
  static build<T extends Model>(this: AbstractClass<T>, values?: NoInfer<Values<T>>): T {
    return repository(this).build(values);
  }

  /** Builds and saves a record. */
  static create<T extends Model>(this: AbstractClass<T>, values?: NoInfer<Values<T>>): Promise<T> {
    return repository(this).create(values);
  }

  static query<T extends Model>(this: AbstractClass<T>): Query<T> {
    return repository(this).query();
  }

  /** Throws `RecordNotFoundError` if there is no record with this key. */
  static find<T extends Model>(this: AbstractClass<T>, key: KeyOf<T> | string): Promise<T> {
    return repository(this).find(key);
  }

  static tryFind<T extends Model>(this: AbstractClass<T>, key: KeyOf<T> | string | null): Promise<T | null> {
    return repository(this).tryFind(key);
  }

  static findAll<T extends Model>(
    this: AbstractClass<T>,
    ...criteria: [NoInfer<Criteria<T>>?]
  ): Promise<T[]> {
    return repository(this).findAll(...criteria);
  }

  /** The match with the lowest key, or null. */
  static findFirst<T extends Model>(
    this: AbstractClass<T>,
    ...criteria: [NoInfer<Criteria<T>>?]
  ): Promise<T | null> {
    return repository(this).findFirst(...criteria);
  }

  /** The only match, or null. Throws `MultipleRecordsError` if there are more. */
  static findOne<T extends Model>(this: AbstractClass<T>, criteria: NoInfer<Criteria<T>>): Promise<T | null> {
    return repository(this).findOne(criteria);
  }

  /** Makes records of what a statement selects, which must be every column. */
  static findBySql<T extends Model>(this: AbstractClass<T>, statement: Sql): Promise<T[]> {
    return repository(this).findBySql(statement);
  }

  static count<T extends Model>(
    this: AbstractClass<T>,
    ...criteria: [NoInfer<Criteria<T>>?]
  ): Promise<number> {
    return repository(this).count(...criteria);
  }

  static exists<T extends Model>(
    this: AbstractClass<T>,
    ...criteria: [NoInfer<Criteria<T>>?]
  ): Promise<boolean> {
    return repository(this).exists(...criteria);
  }

  /** Saves all the records or none, with rules and hooks. New ones are inserted together. */
  static saveAll<T extends Model>(
    this: AbstractClass<T>,
    records: Iterable<NoInfer<T>>,
    options?: SaveOptions,
  ): Promise<void> {
    return repository(this).saveAll(records, options);
  }

  /** Inserts rows with no hooks or declared rules, and makes no records. Gives how many. */
  static insertAll<T extends Model>(
    this: AbstractClass<T>,
    rows: readonly NoInfer<Values<T>>[],
  ): Promise<number> {
    return repository(this).insertAll(rows);
  }

  /** Like `insertAll`, but updates the rows that exist already. */
  static upsertAll<T extends Model>(
    this: AbstractClass<T>,
    rows: readonly NoInfer<Values<T>>[],
    options?: UpsertOptions<NoInfer<PropertyName<T>>>,
  ): Promise<number> {
    return repository(this).upsertAll(rows, options);
  }

  /** What the last validation found. */
  get errors(): ErrorList {
    return errorsOf(this);
  }

  /** Whether the record has never been saved. */
  get isNewRecord(): boolean {
    return repositoryOf(this).isNewRecord(this);
  }

  /** Whether the record, or the membership of one of its collections, differs from what is stored. */
  get hasChanges(): boolean {
    return repositoryOf(this).hasChanges(this);
  }

  /** The old and new value of each changed column, by property. */
  get pendingChanges(): Changes {
    return repositoryOf(this).pendingChanges(this);
  }

  /** Sets properties by name, without saving. */
  assign<T>(this: Model & Known<T>, values: NoInfer<Values<T>>): void {
    repositoryOf<object>(this).assign(this, values);
  }

  /** Runs the record's rules, and those of the records saved with it. `errors` says what failed. */
  isValid(): Promise<boolean> {
    return repositoryOf(this).isValid(this);
  }

  /** Validates the record and writes what has changed. Throws `ValidationError` if it is not valid. */
  save(options?: SaveOptions): Promise<void> {
    return repositoryOf(this).save(this, options);
  }

  /** Like `save`, but gives false for a record that is not valid, or that loses a race for a unique value. */
  trySave(): Promise<boolean> {
    return repositoryOf(this).trySave(this);
  }

  /** Assigns, then saves. */
  async update<T>(this: Model & Known<T>, values: NoInfer<Values<T>>): Promise<void> {
    this.assign<T>(values);
    await this.save();
  }

  /** Deletes the record and those that it cascades to. */
  delete(options?: DeleteOptions): Promise<void> {
    return repositoryOf(this).delete(this, options);
  }

  /** Takes off the mark that `delete` left on a record with `@DeletedAt`, and saves it. */
  restore(): Promise<void> {
    return repositoryOf(this).restore(this);
  }

  /** Reads the record again, dropping its pending changes. */
  reload(options?: ReloadOptions): Promise<void> {
    return repositoryOf(this).reload(this, options);
  }

  /** Like a query's `with`, for this record. */
  preload<T>(this: Model & Known<T>, ...paths: NoInfer<IncludePath<T>>[]): Promise<void> {
    return repositoryOf<object>(this).preload([this], ...(paths as never[]));
  }

  /** The mapped properties that are not hidden, the keys of references, and the relations asked for by name. */
  toJSON(): Record<string, unknown> {
    return toJSON(stateOf(this));
  }

  // The hooks. Each may be async, and throwing stops the write.
  protected beforeValidate?(): unknown;
  protected afterValidate?(): unknown;
  protected beforeSave?(changes: Changes): unknown;
  protected afterSave?(changes: Changes): unknown;
  protected beforeCreate?(changes: Changes): unknown;
  protected afterCreate?(changes: Changes): unknown;
  protected beforeUpdate?(changes: Changes): unknown;
  protected afterUpdate?(changes: Changes): unknown;
  protected beforeDelete?(): unknown;
  protected afterDelete?(): unknown;
  protected afterLoad?(): unknown;
  protected afterCommit?(): unknown;
}
