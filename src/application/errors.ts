import { RailkeepError } from '../support/railkeep-error.js';

/** The folder is not a Railkeep application, or the application has not been built. */
export class ApplicationNotFoundError extends RailkeepError {
  readonly code = 'E_APPLICATION_NOT_FOUND';
}

/** One of the application's files does not compile, or fails as it loads. */
export class SourceError extends RailkeepError {
  readonly code = 'E_SOURCE';
}

/** The server cannot listen at its address. */
export class ListenError extends RailkeepError {
  readonly code = 'E_LISTEN';
}
