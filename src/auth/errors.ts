import { HttpError } from '../http/errors.js';

/** 401: nobody is logged in, and the request cannot be sent to the login page. */
export class UnauthorizedError extends HttpError {
  override readonly code: string = 'E_UNAUTHORIZED';

  constructor(message = 'Log in to do this.', options?: ErrorOptions) {
    super(401, message, options);
  }
}
