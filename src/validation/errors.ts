import { RailkeepError } from '../support/railkeep-error.js';
import { classOf } from './class-of.js';
import { ErrorList } from './error-list.js';

/** An object that had to be valid was not. */
export class ValidationError extends RailkeepError {
  readonly code = 'E_VALIDATION';
  override readonly status: number = 422;

  /** What was wrong at the time; validating the record again does not change it. */
  readonly errors: ErrorList;

  // Private, so that logging the error does not log the record's fields, such as a password.
  readonly #record: object;

  constructor(record: object, errors: ErrorList, options?: ErrorOptions) {
    super(`${classOf(record).name} is not valid: ${errors.messages.join('; ')}`, options);
    this.errors = new ErrorList(errors);
    this.#record = record;
  }

  /** The object that is not valid. */
  get record(): object {
    return this.#record;
  }
}
