import { RailkeepError } from '../support/railkeep-error.js';

/** A test asked for something that cannot be done, such as filling in a field that the page lacks. */
export class TestError extends RailkeepError {
  readonly code = 'E_TEST';
}
