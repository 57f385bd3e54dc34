import { RailkeepError } from '../support/railkeep-error.js';

/** Something asks for a service that nothing provides. */
export class MissingServiceError extends RailkeepError {
  readonly code = 'E_MISSING_SERVICE';
}

/** Services need each other in a circle, so none of them can be built first. */
export class ServiceCycleError extends RailkeepError {
  readonly code = 'E_SERVICE_CYCLE';
}

/** A service that belongs to one request is wanted by something that outlives it. */
export class ServiceLifetimeError extends RailkeepError {
  readonly code = 'E_SERVICE_LIFETIME';
}

/** The type of a constructor parameter is not known at run time. */
export class MissingMetadataError extends RailkeepError {
  readonly code = 'E_MISSING_METADATA';
}

/** A registration is incomplete, or clashes with another. */
export class ServiceRegistrationError extends RailkeepError {
  readonly code = 'E_SERVICE_REGISTRATION';
}
