import { RailkeepError } from '../../support/railkeep-error.js';
import { TemplateError } from '../../views/errors.js';
import { HttpError } from '../errors.js';
import { STATUS_CODES } from '../node-http.js';

/** What a rescue's view gets as `it.error`. All of it is safe to show. */
export interface ErrorSummary {
  readonly status: number;
  /** The name of the status, such as "Not Found". */
  readonly title: string;
  /** Such as `E_NOT_FOUND`; `E_INTERNAL` for an error that is not Railkeep's. */
  readonly code: string;
  /** In production, the error's own message only if it is an `HttpError`. */
  readonly message: string;
  /** The `reqId` of this request's lines in the log. */
  readonly requestId: string;
}

const STAND_INS: Record<number, string | undefined> = {
  400: 'The request could not be understood.',
  404: 'There is nothing at this address.',
  409: 'This conflicts with a change that was made meanwhile. Reload the page and try again.',
  422: 'Some of what was sent is not valid.',
  503: 'The service is unavailable at the moment. Try again shortly.',
};

/** A template that passes on an error with a status of its own, such as a 404, has not itself failed. */
function underlying(error: unknown): unknown {
  const cause = error instanceof TemplateError ? error.cause : undefined;
  return cause instanceof RailkeepError && cause.status !== 500 ? cause : error;
}

export function summarize(thrown: unknown, production: boolean, requestId: string): ErrorSummary {
  const error = underlying(thrown);
  // The `status` of another library's error is that of some other response, so it is not believed.
  const known =
    error instanceof RailkeepError && error.status >= 400 && error.status <= 599 ? error : undefined;
  const status = known?.status ?? 500;
  const title = STATUS_CODES[status] ?? 'Error';
  const code = known?.code ?? 'E_INTERNAL';
  if (production && !(error instanceof HttpError)) {
    const message = STAND_INS[status] ?? (status < 500 ? `${title}.` : 'Something went wrong on our side.');
    return { status, title, code, message, requestId };
  }
  return { status, title, code, message: messageOf(error), requestId };
}

function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message;
  return typeof error === 'string' ? error : 'Something other than an Error was thrown.';
}
