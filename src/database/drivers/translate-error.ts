import {
  CheckViolationError,
  ConstraintError,
  DatabaseError,
  DatabaseUnavailableError,
  DeadlockError,
  ForeignKeyViolationError,
  NotNullViolationError,
  SchemaMismatchError,
  SerializationError,
  StatementTimeoutError,
  UniqueViolationError,
} from '../errors.js';

/** An error that PostgreSQL sent, in the shape that both drivers give it. */
export interface ServerError extends Error {
  readonly code: string;
  readonly detail?: string;
  readonly table?: string;
  readonly column?: string;
  readonly constraint?: string;
  /** Where in the SQL, in characters from 1. */
  readonly position?: string;
}

export function isServerError(error: unknown): error is ServerError {
  return error instanceof Error && 'severity' in error && 'code' in error;
}

export function reasonOf(error: unknown): string {
  // Node reports a host with several addresses as an AggregateError with no message.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

// Shutdowns, and the server's time-outs for idle connections.
const CONNECTION_ENDED = /^(57P0.|25P0[34])$/;
const RETRY = 'Run the whole transaction again.';

/** The typed error for whatever a driver threw while it ran a statement. */
export function translateError(error: unknown): DatabaseError {
  if (!isServerError(error) || CONNECTION_ENDED.test(error.code)) {
    return new DatabaseUnavailableError(
      `The connection to the database was lost (${reasonOf(error)}). The next use opens a new one.`,
      { cause: error, sqlState: isServerError(error) ? error.code : undefined },
    );
  }
  if (error.code.startsWith('23')) return constraintError(error);
  const options = { cause: error, sqlState: error.code };
  switch (error.code) {
    case '40001':
      return new SerializationError(`The transaction conflicted with another one. ${RETRY}`, options);
    case '40P01':
      return new DeadlockError(`The transaction was in a deadlock with another one. ${RETRY}`, options);
    case '57014':
      return new StatementTimeoutError(
        `The database stopped a statement (${error.message}). Make it faster, or raise "statementTimeoutMs".`,
        options,
      );
    case '42P01':
    case '42703':
      return new SchemaMismatchError(
        `${refusal(error)} If the models have changed, run "railkeep db generate <name>", ` +
          'then "railkeep db migrate".',
        options,
      );
    default:
      return new DatabaseError(refusal(error), options);
  }
}

function refusal(error: ServerError): string {
  return `The database refused a statement: ${safeMessage(error)}.`;
}

/** PostgreSQL's message, less the value that a data exception quotes or puts after a colon. */
export function safeMessage({ code, message }: ServerError): string {
  return code.startsWith('22') ? message.replace(/".*"/s, '"…"').replace(/: .*/s, '') : message;
}

function constraintError(error: ServerError): ConstraintError {
  const { table, constraint, code } = error;
  // Here the detail lists the columns of the other table.
  const stillReferenced = code === '23001' || error.message.startsWith('update or delete');
  const columns = stillReferenced ? [] : columnsOf(error);
  const options = { cause: error, sqlState: code, table, constraint, columns };
  const place = columns.length > 0 ? `"${table}" (${columns.join(', ')})` : `"${table}"`;
  if (stillReferenced) {
    return new ForeignKeyViolationError(
      `Rows of ${place} still refer to this row, by "${constraint}". Delete or change them first.`,
      options,
    );
  }
  // A domain's constraint belongs to no table.
  const subject = table === undefined ? 'A value' : `A row of ${place}`;
  switch (code) {
    case '23505':
      return new UniqueViolationError(
        `${subject} has the same value as another, which "${constraint}" forbids. Use a different value.`,
        options,
      );
    case '23503':
      return new ForeignKeyViolationError(
        `${subject} refers to a row that does not exist, which "${constraint}" forbids. Save that row first.`,
        options,
      );
    case '23502':
      return new NotNullViolationError(
        `${subject} is null where that is not allowed. Give it a value, or make the column nullable.`,
        options,
      );
    case '23514':
      return new CheckViolationError(
        `${subject} fails the check "${constraint}". Use values that the check allows.`,
        options,
      );
    default:
      return new ConstraintError(refusal(error), options);
  }
}

// In `Key (a, lower("B"::text))=(…)`, the names that are not functions, types or text.
const KEY = /^[^(]*\((.*?)\)=\(/s;
const KEY_PART = /'(?:[^']|'')*'|::[\w ]+|\w+\(|"((?:[^"]|"")+)"|([a-z_][a-z\d_]*)/g;

function columnsOf({ code, column, detail }: ServerError): string[] {
  if (column !== undefined) return [column];
  // The detail of a failed check is the row itself.
  if (code === '23514') return [];
  const key = KEY.exec(detail ?? '')?.[1] ?? '';
  return [...key.matchAll(KEY_PART)].flatMap(
    ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare ?? [],
  );
}
