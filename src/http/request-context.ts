import type { FastifyRequest } from 'fastify';
import type { Logger } from '../container/logger.js';
import type { Locale } from '../i18n/locale.js';
import type { HttpResponse } from './http-response.js';
import type { ActionAddress, UrlParameters } from './results/action-result.js';
import type { Flash } from './session/flash.js';
import type { Session } from './session/session.js';

/** The fields of a query string or form, by the name as it was sent. A repeated name gives a list. */
export type Fields = Record<string, string | string[] | undefined>;

/** Fastify's request. Its `body` is flat `Fields` for a form, and the parsed value for JSON. */
export type HttpRequest = FastifyRequest<{ Params: Record<string, string | undefined>; Querystring: Fields }>;

/**
 * One request. A per-request or transient service can ask for it in its constructor.
 *
 * @example constructor(private readonly context: RequestContext) {}
 */
export abstract class RequestContext {
  abstract readonly request: HttpRequest;
  abstract readonly response: HttpResponse;
  abstract readonly session: Session;
  abstract readonly flash: Flash;
  /** Data shared by filters, the action and every template, where an entry is `it.name`. */
  abstract readonly bag: Record<string, unknown>;
  /** The logger, with this request's id on each line. */
  abstract readonly log: Logger;
  /** From the `locale` cookie, else Accept-Language, else the application's settings. */
  abstract readonly locale: Locale;

  /** Chooses the locale or the time zone for the rest of the request, as a filter may from a user's profile. */
  abstract useLocale(choice: {
    readonly tag?: string | undefined;
    readonly timeZone?: string | undefined;
  }): void;

  /** The URL of an action such as `links.edit`, or of a path, under the base path. */
  abstract urlFor(target: string | ActionAddress, parameters?: UrlParameters): string;

  /** The token that a form sends as `_csrf`, or a script in the `X-CSRF-Token` header. */
  abstract csrfToken(): string;

  /** The `nonce` attribute that lets a script tag run under the content security policy. */
  abstract cspNonce(): string;
}
