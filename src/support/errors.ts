import { RailkeepError } from './railkeep-error.js';

/** A setting is missing or has a value that cannot work. */
export class ConfigError extends RailkeepError {
  readonly code = 'E_CONFIG';
}

/** A function of Railkeep was given an argument that it cannot use. */
export class InvalidArgumentError extends RailkeepError {
  readonly code = 'E_INVALID_ARGUMENT';
}
