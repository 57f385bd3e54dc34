import type { FastifyReply } from 'fastify';
import type { Awaitable } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import type { HttpResponse } from '../http-response.js';
import { isBackground } from '../request-traits.js';
import type { SessionSettings } from '../web-settings.js';
import { CookieFlash, type StoredFlash } from './cookie-flash.js';
import { CookieKeeper } from './cookie-keeper.js';
import { RequestSession } from './request-session.js';
import { RowKeeper, type SessionRows } from './row-keeper.js';
import { SealedCookie, type CookieUpdate } from './sealed-cookie.js';
import { Sealer } from './sealer.js';
import type { SessionKeeper, SessionReader } from './session-keeper.js';

// A message that has not been seen by then would only confuse.
const FLASH_SECONDS = 10 * 60;

const SKIPPED: SessionReader = () => {
  throw new ControllerDefinitionError(
    'This action has @SkipSession(), but it uses the session, perhaps through a filter or its layout. ' +
      'Remove one or the other.',
  );
};

/** Where sessions and flashes are kept. */
export interface VisitorStores {
  readonly session: SessionKeeper;
  readonly flash: SealedCookie<StoredFlash>;
}

export function createVisitorStores(
  settings: SessionSettings,
  secrets: readonly string[],
  rows: SessionRows | undefined,
): VisitorStores {
  const { cookieName, maxAgeSeconds } = settings;
  const cookie = <T>(purpose: string): SealedCookie<T> =>
    new SealedCookie(cookieName, maxAgeSeconds, new Sealer(secrets, purpose));
  return {
    session: rows ? new RowKeeper(cookie('session ticket'), rows) : new CookieKeeper(cookie('session')),
    flash: new SealedCookie(`${cookieName}_flash`, FLASH_SECONDS, new Sealer(secrets, 'flash')),
  };
}

/** The session and flash of one request, each made on first use. */
export class VisitorState {
  readonly #stores: VisitorStores;
  readonly #reply: FastifyReply;
  #readSession: SessionReader | undefined;
  #session: RequestSession | undefined;
  #flash: CookieFlash | undefined;

  constructor(stores: VisitorStores, reply: FastifyReply) {
    this.#stores = stores;
    this.#reply = reply;
  }

  /** Fetches the session, where it is in the database. Gives a promise only if there is something to fetch. */
  loadSession(): Promise<void> | undefined {
    if (this.#readSession !== undefined) return undefined;
    return this.#stores.session.load?.(this.#reply.request)?.then(
      (read) => void (this.#readSession = read),
      (error: unknown) => {
        // An error page must not take the visitor for a new one, and replace their cookie.
        this.#readSession = () => {
          throw error;
        };
        throw error;
      },
    );
  }

  skipSession(): void {
    this.#readSession = SKIPPED;
  }

  get session(): RequestSession {
    return (this.#session ??= new RequestSession(() =>
      this.#readSession ? this.#readSession() : this.#stores.session.read(this.#reply.request),
    ));
  }

  /** Whether a message came with the request. */
  get hasFlash(): boolean {
    return this.#stores.flash.sealedIn(this.#reply.request) !== undefined;
  }

  get flash(): CookieFlash {
    return (this.#flash ??= new CookieFlash(() => this.#stores.flash.read(this.#reply.request)));
  }

  /** Whether the response may depend on who asked. */
  get wasUsed(): boolean {
    return this.#session !== undefined || this.#flash !== undefined;
  }

  /** Throws if saving would, while there is still time to roll back. */
  check(isPage: boolean): void {
    const { request } = this.#reply;
    const change = this.#session?.change();
    if (change !== undefined) this.#stores.session.check?.(change, request, this.#startTime);
    this.#stores.flash.check(request, this.#flashUpdate(isPage));
  }

  saveSession(response: HttpResponse): Awaitable<void> {
    const change = this.#session?.change();
    return change && this.#stores.session.save(change, this.#reply.request, response, this.#startTime);
  }

  saveFlash(response: HttpResponse, isPage: boolean): void {
    this.#stores.flash.write(this.#reply.request, response, this.#flashUpdate(isPage));
  }

  rollBack(): void {
    if (this.#readSession === SKIPPED) this.#readSession = undefined;
    this.#session?.rollBack();
    this.#flash?.rollBack();
  }

  get #startTime(): number {
    return performance.now() - this.#reply.elapsedTime;
  }

  #flashUpdate(isPage: boolean): CookieUpdate<StoredFlash> {
    const { request } = this.#reply;
    const hadTurn = (isPage || this.#flash?.wasRead === true) && this.hasFlash;
    return hadTurn ? this.flash.update(!isBackground(request)) : this.#flash?.update(false);
  }
}
