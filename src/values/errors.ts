import { RailkeepError } from '../support/railkeep-error.js';

/** A value type is unknown, is defined twice, or was given options that make no sense for it. */
export class ValueTypeError extends RailkeepError {
  readonly code = 'E_VALUE_TYPE';
}

/** The database holds a value that the declared type cannot represent. */
export class StoredValueError extends RailkeepError {
  readonly code = 'E_STORED_VALUE';
}
