import { RailkeepError } from '../support/railkeep-error.js';

/** An event handler cannot be used as it is written. */
export class EventHandlerError extends RailkeepError {
  readonly code = 'E_EVENT_HANDLER';
}
