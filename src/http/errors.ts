import { InvalidArgumentError } from '../support/errors.js';
import { RailkeepError } from '../support/railkeep-error.js';
import { STATUS_CODES } from './node-http.js';

/**
 * Ends a request with a status. The visitor is shown the message, in production too.
 *
 * @example throw new HttpError(429, 'Try again in a minute.');
 */
export class HttpError extends RailkeepError {
  readonly code: string = 'E_HTTP';
  override readonly status: number;

  constructor(status: number, message = STATUS_CODES[status] ?? 'Error', options?: ErrorOptions) {
    super(message, options);
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new InvalidArgumentError(`An HttpError needs a status from 400 to 599, not ${status}.`);
    }
    this.status = status;
  }
}

/** 400: the request makes no sense. The visitor is shown the message. */
export class BadRequestError extends HttpError {
  override readonly code: string = 'E_BAD_REQUEST';

  constructor(message = 'The request could not be understood.', options?: ErrorOptions) {
    super(400, message, options);
  }
}

/** 403: the visitor may not do this. The visitor is shown the message. */
export class ForbiddenError extends HttpError {
  override readonly code: string = 'E_FORBIDDEN';

  constructor(message = 'You are not allowed to do this.', options?: ErrorOptions) {
    super(403, message, options);
  }
}

/** 404: there is no such page. The visitor is shown the message. */
export class NotFoundError extends HttpError {
  override readonly code: string = 'E_NOT_FOUND';

  constructor(message = 'There is nothing at this address.', options?: ErrorOptions) {
    super(404, message, options);
  }
}

/** 400: a `@Param` is missing or does not convert. */
export class InvalidParameterError extends BadRequestError {
  override readonly code = 'E_INVALID_PARAMETER';
}

/** 400: a redirect would leave the site, and was not marked `{ external: true }`. */
export class UnsafeRedirectError extends RailkeepError {
  readonly code = 'E_UNSAFE_REDIRECT';
  override readonly status = 400;
}

/** 403: a request that changes something came from another site, or without a good token. */
export class CsrfError extends ForbiddenError {
  override readonly code = 'E_CSRF';
}

/** 405: the address exists, but not for this verb. */
export class MethodNotAllowedError extends HttpError {
  override readonly code = 'E_METHOD_NOT_ALLOWED';

  constructor(allowed: string) {
    super(405, `This address takes only ${allowed}.`);
  }
}

/** 413 or 400: a request's body is past one of the `limits`. */
export class RequestLimitError extends HttpError {
  override readonly code = 'E_REQUEST_LIMIT';
}

/** 429: the request is past a `@RateLimit`. */
export class TooManyRequestsError extends HttpError {
  override readonly code = 'E_TOO_MANY_REQUESTS';

  constructor(readonly retryAfterSeconds: number) {
    const minutes = Math.ceil(retryAfterSeconds / 60);
    super(
      429,
      `There have been too many attempts. Try again in ${minutes > 1 ? `${minutes} minutes` : 'a minute'}.`,
    );
  }
}

/** 503: a request's filters, action and view took longer than `timeouts.actionMs`. */
export class ActionTimeoutError extends RailkeepError {
  readonly code = 'E_ACTION_TIMEOUT';
  override readonly status = 503;

  constructor(limitMs: number) {
    super(
      `The action did not finish in ${limitMs} ms, and was rolled back. Make it faster, or raise "timeouts.actionMs".`,
    );
  }
}

/** 503: `limits.concurrentRequests` requests are running already. */
export class OverloadError extends HttpError {
  override readonly code = 'E_OVERLOAD';

  constructor() {
    super(503, 'The server is too busy at the moment. Try again shortly.');
  }
}

/** The session, the flash or another cookie is more than a browser would keep. */
export class CookieTooLargeError extends RailkeepError {
  readonly code = 'E_COOKIE_TOO_LARGE';
}

/** A controller, or one of its decorators, cannot be used as it is written. */
export class ControllerDefinitionError extends RailkeepError {
  readonly code = 'E_CONTROLLER_DEFINITION';
}

/** Two actions have the same verb and path. */
export class RouteConflictError extends RailkeepError {
  readonly code = 'E_ROUTE_CONFLICT';
}

/** `asset()` names a file that is not in public/. */
export class AssetNotFoundError extends RailkeepError {
  readonly code = 'E_ASSET_NOT_FOUND';
}

/** An action or filter returned something that cannot be sent. */
export class InvalidResultError extends RailkeepError {
  readonly code = 'E_INVALID_RESULT';
}
