export type { ConnectionConfig, DatabaseConfig } from './config.js';
export {
  CheckViolationError,
  ConstraintError,
  DatabaseAccessError,
  DatabaseError,
  DatabaseLockedError,
  DatabaseUnavailableError,
  DeadlockError,
  ForeignKeyViolationError,
  NotNullViolationError,
  SchemaMismatchError,
  SerializationError,
  StatementTimeoutError,
  TransactionAbortedError,
  TransactionConflictError,
  TransactionEndedError,
  UniqueViolationError,
} from './errors.js';
export type { IsolationLevel } from './types.js';
