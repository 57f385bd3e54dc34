import type { FastifyReply } from 'fastify';
import { randomBytes } from 'node:crypto';
import { finished } from 'node:stream/promises';
import type { Logger } from '../container/logger.js';
import type { Scope } from '../container/scope.js';
import type { Locale } from '../i18n/locale.js';
import { checkTimeZone } from '../i18n/locales.js';
import { andThen } from '../support/and-then.js';
import { toJson } from '../support/to-json.js';
import type { Awaitable } from '../support/types.js';
import { etagOf, isFresh, isRead } from './caching/conditional.js';
import { ActionTimeoutError } from './errors.js';
import { RequestContext, type HttpRequest } from './request-context.js';
import { isFragment } from './request-traits.js';
import { addVary, ResponseHeaders } from './response-headers.js';
import type { ActionAddress, UrlParameters, Validators } from './results/action-result.js';
import type { Answer } from './results/answer.js';
import type { Route } from './routing/route.js';
import { isFromElsewhere, maskedToken } from './security/csrf.js';
import { allowNonce, keepCachedPolicy } from './security/security-headers.js';
import type { CookieFlash } from './session/cookie-flash.js';
import type { RequestSession } from './session/request-session.js';
import { VisitorState } from './session/visitor-state.js';
import type { Site } from './site.js';

/** One request and its response: the `RequestContext`, with what only the dispatcher needs. */
export class Exchange extends RequestContext {
  readonly request: HttpRequest;
  readonly bag: Record<string, unknown> = {};
  /** The action that was chosen, and the error that was rescued, if there are any. */
  route: Route | undefined;
  error: unknown;
  readonly #site: Site;
  readonly #reply: FastifyReply;
  readonly #visitor: VisitorState;
  #response: ResponseHeaders | undefined;
  #scope: Scope | undefined;
  #csrf: { secret: string; token: string } | undefined;
  #nonce: string | undefined;
  #locale: Locale | undefined;
  #localeChoice: Parameters<RequestContext['useLocale']>[0] | undefined;
  #revalidates = false;

  constructor(site: Site, reply: FastifyReply) {
    super();
    this.request = reply.request as HttpRequest;
    this.#site = site;
    this.#reply = reply;
    this.#visitor = new VisitorState(site.stores, reply);
  }

  get site(): Site {
    return this.#site;
  }

  get response(): ResponseHeaders {
    return (this.#response ??= new ResponseHeaders(this.#reply));
  }

  get session(): RequestSession {
    return this.#visitor.session;
  }

  get flash(): CookieFlash {
    return this.#visitor.flash;
  }

  get log(): Logger {
    return this.request.log;
  }

  get locale(): Locale {
    if (this.#locale !== undefined) return this.#locale;
    const { cookies, headers } = this.request;
    return (this.#locale = this.#site.locales.choose({
      chosen: [this.#localeChoice?.tag, cookies?.locale],
      acceptLanguage: headers['accept-language'],
      timeZone: this.#localeChoice?.timeZone,
    }));
  }

  useLocale(choice: Parameters<RequestContext['useLocale']>[0]): void {
    const { tag = this.#localeChoice?.tag, timeZone = this.#localeChoice?.timeZone } = choice;
    if (timeZone !== undefined) checkTimeZone(timeZone);
    this.#localeChoice = { tag, timeZone };
    this.#locale = undefined;
  }

  get scope(): Scope {
    if (this.#scope === undefined) {
      this.#scope = this.#site.container.createScope(this.log);
      this.#scope.supply(RequestContext, this);
    }
    return this.#scope;
  }

  csrfToken(): string {
    const secret = this.session.csrfSecret();
    if (this.#csrf?.secret !== secret) this.#csrf = { secret, token: maskedToken(secret) };
    return this.#csrf.token;
  }

  cspNonce(): string {
    return (this.#nonce ??= randomBytes(16).toString('base64url'));
  }

  urlFor(target: string | ActionAddress, parameters?: UrlParameters): string {
    return this.#site.urls.urlFor(target, parameters);
  }

  holdsSecret(markup: string): boolean {
    return [this.#csrf?.token, this.#nonce].some((secret) => secret !== undefined && markup.includes(secret));
  }

  /** Whether the response is for this visitor alone. */
  get isPersonal(): boolean {
    return this.#visitor.wasUsed || this.#nonce !== undefined || this.#response?.hasCookies === true;
  }

  /** Puts the validators on the response, and tells whether the client's copy has the same. */
  revalidate({ etag, lastModified }: Validators): boolean {
    const { request, response } = this;
    if (!isRead(request)) return false;
    if (!this.#reply.hasHeader('cache-control')) this.#revalidates = true;
    // A page that shows a message must be sent, and must not be used again afterwards.
    if (this.#visitor.hasFlash) return false;
    const { accept, 'accept-language': language, cookie } = request.headers;
    const tag = etagOf(
      toJson([etag, lastModified, this.#site.release(), accept, language, cookie, isFragment(request)]),
    );
    response.header('etag', tag);
    if (lastModified !== undefined) response.header('last-modified', lastModified.toUTCString());
    return isFresh(request, tag, lastModified);
  }

  /** Readies the session, or with `skip` forbids its use. Gives a promise only if it has to be fetched. */
  openSession(skip = false): Promise<void> | undefined {
    if (!skip) return this.#visitor.loadSession();
    this.#visitor.skipSession();
    return undefined;
  }

  /** Throws if `save` would, while there is still time to roll back. */
  checkSavable(isPage: boolean): void {
    this.#visitor.check(isPage);
  }

  /** Puts the session, the flash and other cookies on the reply. */
  save({ isPage = false, status }: Answer): Awaitable<void> {
    return andThen(this.#visitor.saveSession(this.response), () => {
      this.#visitor.saveFlash(this.response, isPage);
      this.#finishHeaders();
      if (status === 304) keepCachedPolicy(this.#reply);
    });
  }

  /** Like `save`, for a rescue's page. */
  async saveAfterError(reachedAction: boolean): Promise<void> {
    // Another site's post comes without cookies: a session begun for its error page would log the visitor out.
    if (this.request.method === 'GET' || !isFromElsewhere(this.request))
      await this.#visitor.saveSession(this.response);
    // A missing image or icon must not use up the message that is meant for the page.
    if (reachedAction) this.#visitor.saveFlash(this.response, false);
    this.#finishHeaders();
  }

  /** Forgets the changes to the session, the flash and other cookies. */
  rollBack(): void {
    this.#visitor.rollBack();
    this.#response?.dropCookies();
  }

  /** Disposes the request's services once the response is out, since a stream may use them until then. */
  end(): Promise<void> | undefined {
    const scope = this.#scope;
    // An action that has timed out runs on, and must find its scope ended.
    if (scope === undefined || !(scope.hasDisposables || this.error instanceof ActionTimeoutError))
      return undefined;
    const dispose = (): Promise<void> => scope.dispose();
    return finished(this.#reply.raw).then(dispose, dispose);
  }

  #finishHeaders(): void {
    const reply = this.#reply;
    this.response.sendCookies();
    if (this.#locale !== undefined) addVary(this.response, 'Accept-Language');
    if (this.#locale !== undefined && this.#site.locales.areSeveral) addVary(this.response, 'Cookie');
    if (this.#nonce !== undefined) allowNonce(reply, this.#nonce);
    if ((this.#visitor.wasUsed || this.#revalidates) && !reply.hasHeader('cache-control')) {
      void reply.header('cache-control', 'private, no-cache');
    }
  }
}

/** The services of a request, for the parts of Railkeep that are given only its context. */
export const scopeOf = (context: RequestContext): Scope => (context as Exchange).scope;
