import { RailkeepError } from '../support/railkeep-error.js';

export interface DatabaseErrorOptions extends ErrorOptions {
  readonly sqlState?: string | undefined;
}

/** The database refused or could not run something. The driver's own error is the `cause`. */
export class DatabaseError extends RailkeepError {
  readonly code: string = 'E_DATABASE';
  /** PostgreSQL's five-character error code, where it gave one. */
  readonly sqlState: string | undefined;

  constructor(message: string, options?: DatabaseErrorOptions) {
    super(message, options);
    this.sqlState = options?.sqlState;
  }
}

export interface ConstraintErrorOptions extends DatabaseErrorOptions {
  readonly table?: string | undefined;
  readonly constraint?: string | undefined;
  readonly columns?: string[] | undefined;
}

/** A write broke a constraint. */
export class ConstraintError extends DatabaseError {
  override readonly code: string = 'E_CONSTRAINT';
  /** The table that has the constraint. */
  readonly table: string | undefined;
  readonly constraint: string | undefined;
  /** The columns of `table` that are at fault, where the database names them. */
  readonly columns: string[];
  /** The name of the model that was being written. */
  model?: string | undefined;
  /** The model's properties that are at fault. */
  properties: string[] = [];

  constructor(message: string, options?: ConstraintErrorOptions) {
    super(message, options);
    this.table = options?.table;
    this.constraint = options?.constraint;
    this.columns = options?.columns ?? [];
  }
}

/** Another row has the same value. */
export class UniqueViolationError extends ConstraintError {
  override readonly code = 'E_UNIQUE_VIOLATION';
}

/** A row refers to one that is missing, or a row to be deleted is still referred to. */
export class ForeignKeyViolationError extends ConstraintError {
  override readonly code = 'E_FOREIGN_KEY_VIOLATION';
}

/** A column that needs a value got none. */
export class NotNullViolationError extends ConstraintError {
  override readonly code = 'E_NOT_NULL_VIOLATION';
}

/** A row does not satisfy a check constraint. */
export class CheckViolationError extends ConstraintError {
  override readonly code = 'E_CHECK_VIOLATION';
}

/** A transaction lost to one that ran beside it. Running it again from the start may succeed. */
export class TransactionConflictError extends DatabaseError {
  override readonly code: string = 'E_TRANSACTION_CONFLICT';
}

/** A transaction could not keep its isolation level. */
export class SerializationError extends TransactionConflictError {
  override readonly code = 'E_SERIALIZATION';
}

/** Two transactions each waited for a lock that the other held. */
export class DeadlockError extends TransactionConflictError {
  override readonly code = 'E_DEADLOCK';
}

/** A statement was given to a transaction that has been committed or rolled back. */
export class TransactionEndedError extends DatabaseError {
  override readonly code = 'E_TRANSACTION_ENDED';
}

/** A transaction cannot go on, because one of its statements failed. That error is the `cause`. */
export class TransactionAbortedError extends DatabaseError {
  override readonly code = 'E_TRANSACTION_ABORTED';
}

/** The database cannot be reached just now, or has no connection free. */
export class DatabaseUnavailableError extends DatabaseError {
  override readonly code = 'E_DATABASE_UNAVAILABLE';
  override readonly status = 503;
}

/** The server refused the user, the password or the name of the database. */
export class DatabaseAccessError extends DatabaseError {
  override readonly code = 'E_DATABASE_ACCESS';
}

/** The folder of an embedded database is open elsewhere. */
export class DatabaseLockedError extends DatabaseError {
  override readonly code = 'E_DATABASE_LOCKED';
}

/** A statement ran for longer than `statementTimeoutMs`, or was cancelled. */
export class StatementTimeoutError extends DatabaseError {
  override readonly code = 'E_STATEMENT_TIMEOUT';
  override readonly status = 503;
}

/** A statement names a table or column that the database does not have. */
export class SchemaMismatchError extends DatabaseError {
  override readonly code = 'E_SCHEMA_MISMATCH';
}

/** A file of SQL cannot be read, or one of its statements failed. */
export class SqlFileError extends RailkeepError {
  readonly code = 'E_SQL_FILE';
}

/** A migration is malformed, missing or failed, or one cannot be generated. */
export class MigrationError extends RailkeepError {
  readonly code = 'E_MIGRATION';
}

/** A change to the schema would lose data, and nobody has said that it may. */
export class DataLossError extends RailkeepError {
  readonly code = 'E_DATA_LOSS';
}
