export type { ConnectionConfig, DatabaseConfig } from './config.js';
export {
  CheckViolationError,
  ConstraintError,
  DatabaseAccessError,
  DatabaseError,
  DatabaseLockedError,
  DatabaseUnavailableError,
  DataLossError,
  DeadlockError,
  ForeignKeyViolationError,
  MigrationError,
  NotNullViolationError,
  SchemaMismatchError,
  SerializationError,
  SqlFileError,
  StatementTimeoutError,
  TransactionAbortedError,
  TransactionConflictError,
  TransactionEndedError,
  UniqueViolationError,
} from './errors.js';
export type { MigrationDatabase } from './migrations/migration-database.js';
export type { IsolationLevel } from './types.js';
