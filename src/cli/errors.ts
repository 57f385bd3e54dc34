import { RailkeepError } from '../support/railkeep-error.js';

/** A command cannot do what it was asked to. */
export class CommandError extends RailkeepError {
  readonly code = 'E_COMMAND';
}
