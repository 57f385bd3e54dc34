export { sql } from 'kysely';
export type { CompiledSql, RowLock } from '../database/fragments.js';
export { Collection } from './associations/collection.js';
export { Ref } from './associations/ref.js';
export { connect, type Connection, type ConnectOptions } from './connect.js';
export {
  ActiveRecord,
  defineEmbedded,
  defineRecord,
  type RecordOptions,
} from './decorators/active-record.js';
export {
  CreatedAt,
  DeletedAt,
  Embedded,
  PrimaryKey,
  Property,
  UpdatedAt,
  ValueCollection,
  Version,
} from './decorators/columns.js';
export {
  BelongsTo,
  BelongsToAny,
  HasAndBelongsToMany,
  HasMany,
  HasManyThrough,
  HasOne,
} from './decorators/relations.js';
export { Searchable, ValidateIsUnique } from './decorators/rules.js';
export {
  InvalidCursorError,
  MappingError,
  MultipleRecordsError,
  NotConnectedError,
  NotLoadedError,
  QueryError,
  ReadOnlyError,
  RecordNotFoundError,
  RecordStateError,
  RelationError,
  StaleRecordError,
  UnitOfWorkError,
  UnknownPropertyError,
} from './errors.js';
export { onEvent, publish } from './events.js';
export { type Changes, type HookName, onRecord } from './hooks.js';
export { Model } from './model.js';
export type { CursorPage, Page } from './query/pagination.js';
export { type Criteria, Query, type QueryScope } from './query/query.js';
export { kysely, runSql } from './query/raw.js';
export { Repository, repository } from './repository.js';
export type { KeyOf, ValuePath, Values, Where } from './types.js';
export {
  currentUnitOfWork,
  Transactional,
  UnitOfWork,
  unitOfWork,
  type UnitOfWorkOptions,
  withDatabase,
} from './unit-of-work.js';
export { onStatement, recordQueries, type Statement } from './unit/statement-log.js';
export type { Resource } from './unit/unit.js';
export { createSchema, dropSchema, runSqlFile, schemaScript, verifySchema } from './schema/schema-tools.js';
