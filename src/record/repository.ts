import type { Sql } from '../database/fragments.js';
import { InvalidArgumentError } from '../support/errors.js';
import { getOrCreate } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { ValidationError } from '../validation/errors.js';
import { RecordStateError } from './errors.js';
import type { Changes } from './hooks.js';
import type { Mapping } from './mapping/mapping.js';
import { mappingOf } from './mapping/registry.js';
import { insertRows, type UpsertOptions } from './persistence/bulk-insert.js';
import { Deletion } from './persistence/delete.js';
import { reload, type ReloadOptions } from './persistence/reload.js';
import { isValid, type SaveOptions, saveRecords } from './persistence/save.js';
import { checkInclude, include } from './query/includes.js';
import { type Criteria, Query } from './query/query.js';
import { findBySql } from './query/raw.js';
import { specFor } from './query/spec.js';
import { assign, build } from './state/assign.js';
import { changesOf, hasChanges } from './state/changes.js';
import { writeColumn } from './state/columns.js';
import type { RecordState } from './state/record-state.js';
import { stateOf } from './state/state-of.js';
import type { IncludePath, KeyOf, PropertyName, Values } from './types.js';
import { atomically } from './unit/run-unit.js';

/** Options of `delete`. */
export interface DeleteOptions {
  /** Removes the row of a record that `@DeletedAt` would only mark. */
  readonly permanently?: boolean;
}

/**
 * All that can be done with the records of one class, which need not extend `Model`.
 * Get one from `repository(Type)`, have one injected, or extend it with finders of your own.
 *
 * @example
 * class Products extends Repository<Product> {
 *   constructor() { super(Product); }
 *   inStock() { return this.query().where('stock', '>', 0).all(); }
 * }
 */
export class Repository<in out T extends object> {
  readonly #type: AbstractClass<T>;

  constructor(type: AbstractClass<T>) {
    this.#type = type;
  }

  /** Makes a new record, without saving it. */
  build(values: Values<T> = {}): T {
    return build(this.#mapping, values).record as T;
  }

  /** Builds and saves a record. */
  async create(values: Values<T> = {}): Promise<T> {
    const record = this.build(values);
    await this.save(record);
    return record;
  }

  query(): Query<T> {
    return new Query(specFor(this.#mapping));
  }

  /** Throws `RecordNotFoundError` if there is no record with this key. */
  async find(key: KeyOf<T> | string): Promise<T> {
    return await this.query().find(key);
  }

  async tryFind(key: KeyOf<T> | string | null): Promise<T | null> {
    return await this.query().tryFind(key);
  }

  async findAll(...criteria: [Criteria<T>?]): Promise<T[]> {
    return await this.#matching(criteria).all();
  }

  /** The match with the lowest key, or null. */
  async findFirst(...criteria: [Criteria<T>?]): Promise<T | null> {
    return this.#matching(criteria).first();
  }

  /** The only match, or null. Throws `MultipleRecordsError` if there are more. */
  async findOne(criteria: Criteria<T>): Promise<T | null> {
    return this.query().where(criteria).one();
  }

  /** Makes records of what a statement selects, which must be every column. Default scopes do not apply. */
  async findBySql(statement: Sql): Promise<T[]> {
    return (await findBySql(this.#mapping, statement)).map(({ record }) => record as T);
  }

  async count(...criteria: [Criteria<T>?]): Promise<number> {
    return this.#matching(criteria).count();
  }

  async exists(...criteria: [Criteria<T>?]): Promise<boolean> {
    return this.#matching(criteria).exists();
  }

  /** Sets properties by name, without saving. */
  assign(record: T, values: Values<T>): void {
    assign(this.#stateOf(record), values);
  }

  /** Runs the record's rules, and those of the records saved with it. `errorsOf(record)` says what failed. */
  async isValid(record: T): Promise<boolean> {
    return isValid(this.#stateOf(record));
  }

  /** Validates the record and writes what has changed. Throws `ValidationError` if it is not valid. */
  async save(record: T, options?: SaveOptions): Promise<void> {
    await saveRecords([this.#stateOf(record)], options);
  }

  /** Like `save`, but gives false for a record that is not valid, or that loses a race for a unique value. */
  async trySave(record: T): Promise<boolean> {
    try {
      await this.save(record);
      return true;
    } catch (error) {
      // A hook may have failed to save some other record, and that is no fault of this one's form.
      if (error instanceof ValidationError && error.record === record) return false;
      throw error;
    }
  }

  /** Saves all the records or none, with rules and hooks. New ones are inserted together. */
  async saveAll(records: Iterable<T>, options?: SaveOptions): Promise<void> {
    await saveRecords(this.#statesOf(records), options);
  }

  /** Inserts rows with no hooks or declared rules, and makes no records. Gives how many. */
  async insertAll(rows: readonly Values<T>[]): Promise<number> {
    return insertRows(this.#mapping, rows);
  }

  /** Like `insertAll`, but updates the rows that exist already. */
  async upsertAll(rows: readonly Values<T>[], options: UpsertOptions<PropertyName<T>> = {}): Promise<number> {
    return insertRows(this.#mapping, rows, options);
  }

  /** Deletes the record and those that it cascades to. */
  async delete(record: T, { permanently = false }: DeleteOptions = {}): Promise<void> {
    const state = this.#stateOf(record);
    if (state.isNew)
      throw new RecordStateError(`A new ${state.mapping.name} has no row to delete. Just drop it.`);
    await atomically((unit) => new Deletion(unit).run([state], permanently));
  }

  /** Takes off the mark that `delete` left on a record with `@DeletedAt`, and saves it. */
  async restore(record: T): Promise<void> {
    const state = this.#stateOf(record);
    const { name, roles } = state.mapping;
    if (!roles.deletedAt)
      throw new RecordStateError(
        `${name} has no @DeletedAt property, so there is no deletion to undo. Add one.`,
      );
    writeColumn(state, roles.deletedAt, null);
    await this.save(record);
  }

  /** Reads the record again, dropping its pending changes. */
  async reload(record: T, options: ReloadOptions = {}): Promise<void> {
    await reload(this.#stateOf(record), options);
  }

  /** Like a query's `with`, for records that you already have. */
  async preload(records: Iterable<T>, ...paths: IncludePath<T>[]): Promise<void> {
    for (const path of paths) checkInclude([this.#mapping], path);
    await include(this.#statesOf(records), paths);
  }

  /** Whether the record has never been saved. */
  isNewRecord(record: T): boolean {
    return this.#stateOf(record).isNew;
  }

  /** Whether the record, or the membership of one of its collections, differs from what is stored. */
  hasChanges(record: T): boolean {
    return hasChanges(this.#stateOf(record));
  }

  /** The old and new value of each changed column, by property. */
  pendingChanges(record: T): Changes {
    return changesOf(this.#stateOf(record));
  }

  get #mapping(): Mapping {
    return mappingOf(this.#type);
  }

  /** No argument finds all, but `undefined` is a filter that went missing. */
  #matching(criteria: [Criteria<T>?]): Query<T> {
    return criteria.length === 0 ? this.query() : this.query().where(criteria[0]!);
  }

  #statesOf(records: Iterable<T>): RecordState[] {
    return Array.from(records, (record) => this.#stateOf(record));
  }

  #stateOf(record: T): RecordState {
    if (record instanceof this.#type) return stateOf(record);
    throw new InvalidArgumentError(
      `This needs a ${this.#type.name}. Make one from plain values with build().`,
    );
  }
}

const repositories = new WeakMap<AbstractClass, unknown>();

/**
 * The repository of a mapped class. `Model`'s own methods go through it, so a test can spy on it.
 *
 * @example
 * ```ts
 * const product = await repository(Product).find(7);
 * ```
 */
export function repository<T extends object>(type: AbstractClass<T>): Repository<T> {
  return getOrCreate(repositories, type, () => new Repository(type)) as Repository<T>;
}
