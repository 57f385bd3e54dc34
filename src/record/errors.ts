import { RailkeepError } from '../support/railkeep-error.js';

/** A class is mapped in a way that cannot work. */
export class MappingError extends RailkeepError {
  readonly code = 'E_MAPPING';
}

/** Records were used before `connect()`, or after the connection closed. */
export class NotConnectedError extends RailkeepError {
  readonly code = 'E_NOT_CONNECTED';

  constructor() {
    super(
      'No database is connected. In a script, call `await connect({ url })` first, ' +
        'or run it with `railkeep run <file>`.',
    );
  }
}

/** There is no record with the key that was asked for. */
export class RecordNotFoundError extends RailkeepError {
  readonly code = 'E_RECORD_NOT_FOUND';
  override readonly status = 404;
  /** The name of the class that was searched. */
  readonly model: string;
  readonly key: unknown;

  constructor(model: string, key: unknown, message: string) {
    super(message);
    this.model = model;
    this.key = key;
  }
}

/** `findOne` matched more than one record. */
export class MultipleRecordsError extends RailkeepError {
  readonly code = 'E_MULTIPLE_RECORDS';

  constructor(model: string) {
    super(`Expected one ${model} but found several. Narrow the filter, or use findFirst() or findAll().`);
  }
}

/** Someone else changed or deleted the row after this record was loaded. */
export class StaleRecordError extends RailkeepError {
  readonly code = 'E_STALE_RECORD';
  override readonly status = 409;
  readonly record: object;

  constructor(record: object, description: string) {
    super(`${description} was changed or deleted by someone else. Reload it and try again.`);
    this.record = record;
  }
}

/** The record cannot do this in its present state, such as saving after it was deleted. */
export class RecordStateError extends RailkeepError {
  readonly code = 'E_RECORD_STATE';
}

/** A relation or a lazy property was read before it was loaded. */
export class NotLoadedError extends RailkeepError {
  readonly code = 'E_NOT_LOADED';

  constructor(model: string, property: string, otherWay: string) {
    super(`${model}.${property} is not loaded. Add .with('${property}') to the query, or ${otherWay}.`);
  }
}

/** A relation was given something that it cannot hold, or was changed in a way that cannot be saved. */
export class RelationError extends RailkeepError {
  readonly code = 'E_RELATION';
}

/** A name is not one of the class's mapped properties. */
export class UnknownPropertyError extends RailkeepError {
  readonly code = 'E_UNKNOWN_PROPERTY';
}

/** A query was put together wrongly, such as with `undefined` in a filter. */
export class QueryError extends RailkeepError {
  readonly code = 'E_QUERY';
}

/** A page cursor is damaged, or comes from a query with another order. */
export class InvalidCursorError extends RailkeepError {
  readonly code = 'E_INVALID_CURSOR';
  override readonly status = 400;

  constructor(options?: ErrorOptions) {
    super('The page cursor is not valid for this list. Start again from the first page.', options);
  }
}

/** Something tried to write inside a read-only unit of work. */
export class ReadOnlyError extends RailkeepError {
  readonly code = 'E_READ_ONLY';

  constructor() {
    super('This unit of work is read-only. Remove { readOnly: true }, or write outside it.');
  }
}

/** A unit of work is missing, has ended, or cannot run where it was started. */
export class UnitOfWorkError extends RailkeepError {
  readonly code = 'E_UNIT_OF_WORK';
}
