import { RailkeepError } from '../support/railkeep-error.js';

/** A mail cannot be sent as it is written: it lacks a subject, say, or has a malformed address. */
export class InvalidMailError extends RailkeepError {
  readonly code = 'E_INVALID_MAIL';
}

/** The mail server refused some of a mail's recipients. It is logged, since delivery follows the request. */
export class MailRefusedError extends RailkeepError {
  readonly code = 'E_MAIL_REFUSED';
}
