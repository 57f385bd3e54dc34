import type { FastifyReply } from 'fastify';
import { randomBytes } from 'node:crypto';
import { finished } from 'node:stream/promises';
import type { Logger } from '../container/logger.js';
import type { Scope } from '../container/scope.js';
import { RequestContext, type HttpRequest } from './request-context.js';
import { ResponseHeaders } from './response-headers.js';
import { isFromElsewhere, maskedToken } from './security/csrf.js';
import { allowNonce } from './security/security-headers.js';
import type { CookieFlash } from './session/cookie-flash.js';
import type { CookieSession } from './session/cookie-session.js';
import { VisitorState } from './session/visitor-state.js';
import type { Site } from './site.js';

/** One request and its response: the `RequestContext`, with what only the dispatcher needs. */
export class Exchange extends RequestContext {
  readonly request: HttpRequest;
  readonly bag: Record<string, unknown> = {};
  readonly #site: Site;
  readonly #reply: FastifyReply;
  readonly #visitor: VisitorState;
  #response: ResponseHeaders | undefined;
  #scope: Scope | undefined;
  #csrf: { secret: string; token: string } | undefined;
  #nonce: string | undefined;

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

  get session(): CookieSession {
    return this.#visitor.session;
  }

  get flash(): CookieFlash {
    return this.#visitor.flash;
  }

  get log(): Logger {
    return this.request.log;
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

  /** Throws if `save` would, while there is still time to roll back. */
  checkSavable(isPage: boolean): void {
    this.#visitor.check(isPage);
  }

  /** Puts the session, the flash and other cookies on the reply. */
  save(isPage: boolean): void {
    this.#visitor.saveSession(this.response);
    this.#visitor.saveFlash(this.response, isPage);
    this.#finishHeaders();
  }

  /** Like `save`, for a rescue's page. */
  saveAfterError(reachedAction: boolean): void {
    // Another site's post comes without cookies: a session begun for its error page would log the visitor out.
    if (this.request.method === 'GET' || !isFromElsewhere(this.request))
      this.#visitor.saveSession(this.response);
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
    if (scope === undefined || !scope.hasDisposables) return undefined;
    const dispose = (): Promise<void> => scope.dispose();
    return finished(this.#reply.raw).then(dispose, dispose);
  }

  #finishHeaders(): void {
    const reply = this.#reply;
    this.response.sendCookies();
    if (this.#nonce !== undefined) allowNonce(reply, this.#nonce);
    if (this.#visitor.wasUsed && !reply.hasHeader('cache-control')) {
      void reply.header('cache-control', 'private, no-cache');
    }
  }
}
