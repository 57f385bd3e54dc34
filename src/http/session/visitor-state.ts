import type { FastifyReply } from 'fastify';
import type { HttpResponse } from '../http-response.js';
import { isBackground } from '../request-traits.js';
import type { SessionSettings } from '../web-settings.js';
import { CookieFlash, type StoredFlash } from './cookie-flash.js';
import { CookieSession, type StoredSession } from './cookie-session.js';
import { RecentWrites } from './recent-writes.js';
import { SealedCookie, type CookieUpdate } from './sealed-cookie.js';
import { Sealer } from './sealer.js';

// A message that has not been seen by then would only confuse.
const FLASH_SECONDS = 10 * 60;

/** Where sessions and flashes are kept. */
export interface VisitorStores {
  readonly session: SealedCookie<StoredSession>;
  readonly flash: SealedCookie<StoredFlash>;
  readonly recent: RecentWrites;
}

export function createVisitorStores(settings: SessionSettings, secrets: readonly string[]): VisitorStores {
  const { cookieName, maxAgeSeconds } = settings;
  return {
    session: new SealedCookie(cookieName, maxAgeSeconds, new Sealer(secrets, 'session')),
    flash: new SealedCookie(`${cookieName}_flash`, FLASH_SECONDS, new Sealer(secrets, 'flash')),
    recent: new RecentWrites(),
  };
}

/** The session and flash of one request, each made on first use. */
export class VisitorState {
  readonly #stores: VisitorStores;
  readonly #reply: FastifyReply;
  #session: CookieSession | undefined;
  #flash: CookieFlash | undefined;

  constructor(stores: VisitorStores, reply: FastifyReply) {
    this.#stores = stores;
    this.#reply = reply;
  }

  get session(): CookieSession {
    return (this.#session ??= new CookieSession(
      () => this.#stores.session.read(this.#reply.request),
      this.#stores.recent,
      performance.now() - this.#reply.elapsedTime,
    ));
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
    this.#stores.session.check(request, this.#session?.update());
    this.#stores.flash.check(request, this.#flashUpdate(isPage));
  }

  saveSession(response: HttpResponse): void {
    const update = this.#session?.update();
    this.#stores.session.write(this.#reply.request, response, update);
    this.#session?.announce(update);
  }

  saveFlash(response: HttpResponse, isPage: boolean): void {
    this.#stores.flash.write(this.#reply.request, response, this.#flashUpdate(isPage));
  }

  rollBack(): void {
    this.#session?.rollBack();
    this.#flash?.rollBack();
  }

  #flashUpdate(isPage: boolean): CookieUpdate<StoredFlash> {
    const { request } = this.#reply;
    const hadTurn = (isPage || this.#flash?.wasRead === true) && this.#stores.flash.isIn(request);
    return hadTurn ? this.flash.update(!isBackground(request)) : this.#flash?.update(false);
  }
}
