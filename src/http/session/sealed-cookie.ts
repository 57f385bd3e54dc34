import type { FastifyRequest } from 'fastify';
import { BoundedCache } from '../../support/bounded-cache.js';
import type { HttpResponse } from '../http-response.js';
import { isHttps } from '../request-traits.js';
import { checkCookieSize } from '../response-headers.js';
import { Sealer } from './sealer.js';

/** What to do with a cookie: store a value, remove it (null), or leave it alone (undefined). */
export type CookieUpdate<T> = T | null | undefined;

/** A cookie that holds JSON which the visitor can neither read, change nor use past its time. */
export class SealedCookie<T> {
  readonly #name: string;
  readonly #maxAge: number;
  readonly #sealer: Sealer;
  /** A visitor sends the same cookie with every request, and decrypting it costs more than routing does. */
  readonly #opened = new BoundedCache<string>({ most: 2000, longestKey: 1024 });

  constructor(name: string, maxAgeSeconds: number, sealer: Sealer) {
    this.#name = name;
    this.#maxAge = maxAgeSeconds;
    this.#sealer = sealer;
  }

  get maxAge(): number {
    return this.#maxAge;
  }

  /** The cookie as it was sent. */
  sealedIn(request: FastifyRequest): string | undefined {
    return request.cookies[this.#nameFor(request)];
  }

  read(request: FastifyRequest): T | undefined {
    const sealed = this.sealedIn(request);
    const text = sealed === undefined ? undefined : this.#opened.get(sealed, this.#open);
    if (text === undefined) return undefined;
    const { expires, value } = JSON.parse(text) as { expires: number; value: T };
    return Date.now() < expires * 1000 ? value : undefined;
  }

  /** Throws if `write` would. */
  check(request: FastifyRequest, update: CookieUpdate<T>): void {
    if (update) checkCookieSize(this.#nameFor(request), Sealer.sealedLength(this.#wrap(update)));
  }

  write(request: FastifyRequest, response: HttpResponse, update: CookieUpdate<T>): void {
    if (update === undefined) return;
    const name = this.#nameFor(request);
    if (update === null) response.clearCookie(name);
    else response.setCookie(name, this.#sealer.seal(this.#wrap(update)), { maxAge: this.#maxAge });
  }

  readonly #open = (sealed: string): string | undefined => this.#sealer.open(sealed);

  #wrap(value: T): string {
    return JSON.stringify({ expires: Math.ceil(Date.now() / 1000) + this.#maxAge, value });
  }

  /** Browsers let neither a subdomain nor a plain HTTP page set a cookie with this prefix. */
  #nameFor(request: FastifyRequest): string {
    return isHttps(request) ? `__Host-${this.#name}` : this.#name;
  }
}
