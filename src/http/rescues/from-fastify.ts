import type { FastifyError } from 'fastify';
import { RailkeepError } from '../../support/railkeep-error.js';
import { bodyTooLarge } from '../bodies/limits.js';
import { BadRequestError, HttpError } from '../errors.js';
import type { Limits } from '../web-settings.js';

/** Railkeep's error for a request that Fastify or one of its plugins refused; any other error as it is. */
export function fromFastify(error: unknown, limits: Limits): unknown {
  if (!(error instanceof Error) || error instanceof RailkeepError) return error;
  const { code, statusCode = 500 } = error as FastifyError;
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') return bodyTooLarge(limits);
  if (code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    return new HttpError(
      415,
      'Send the body as application/x-www-form-urlencoded, multipart/form-data or application/json.',
    );
  }
  if (code === 'FST_ERR_BAD_URL') return new BadRequestError('The address is not a valid URL.');
  return statusCode >= 400 && statusCode < 500
    ? new HttpError(statusCode, undefined, { cause: error })
    : error;
}
