import type { FastifyReply } from 'fastify';
import { InvalidArgumentError } from '../support/errors.js';
import { CookieTooLargeError } from './errors.js';
import type { CookieOptions, HttpResponse } from './http-response.js';
import { validateHeaderName, validateHeaderValue } from './node-http.js';
import { isHttps } from './request-traits.js';

const LARGEST_COOKIE = 4096;

/** A browser would drop a larger cookie without a word. */
export function checkCookieSize(name: string, valueBytes: number): void {
  const size = name.length + 1 + valueBytes;
  if (size <= LARGEST_COOKIE) return;
  throw new CookieTooLargeError(
    `The cookie ${name} would take ${size} bytes, and browsers keep at most ${LARGEST_COOKIE}. ` +
      'Keep ids and short messages in it, and the rest in the database.',
  );
}

/** Checked when it is set, because a failure while sending would come after the commit. */
export function checkHeader(name: string, value: string): void {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch (cause) {
    throw new InvalidArgumentError(
      `The header ${JSON.stringify(name)} has a character that headers cannot hold, such as a line break. ` +
        'Encode text with encodeURIComponent.',
      { cause },
    );
  }
}

/** Adds to the request headers that the response depends on. */
export function addVary(response: HttpResponse, name: string): void {
  const names = response.getHeader('vary')?.split(/\s*,\s*/);
  if (names === undefined) return response.header('vary', name);
  if (!names.some((each) => each.toLowerCase() === name.toLowerCase()))
    response.header('vary', [...names, name].join(', '));
}

/** Sets headers at once, and holds cookies back until the request has succeeded. */
export class ResponseHeaders implements HttpResponse {
  readonly #reply: FastifyReply;
  #cookies: [name: string, value: string, options: CookieOptions][] = [];

  constructor(reply: FastifyReply) {
    this.#reply = reply;
  }

  header(name: string, value: string | number): void {
    checkHeader(name, String(value));
    void this.#reply.header(name, String(value));
  }

  getHeader(name: string): string | undefined {
    return this.#reply.getHeader(name)?.toString();
  }

  removeHeader(name: string): void {
    void this.#reply.removeHeader(name);
  }

  setCookie(name: string, value: string, options?: CookieOptions): void {
    const { request, server } = this.#reply;
    const attributes = {
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: isHttps(request),
      ...options,
    } as const;
    try {
      server.serializeCookie(name, value, attributes);
    } catch (cause) {
      throw new InvalidArgumentError(`The cookie ${JSON.stringify(name)} has a bad name or attribute.`, {
        cause,
      });
    }
    checkCookieSize(name, encodeURIComponent(value).length);
    this.#cookies.push([name, value, attributes]);
  }

  clearCookie(name: string, options?: CookieOptions): void {
    this.setCookie(name, '', { ...options, maxAge: 0, expires: new Date(0) });
  }

  get hasCookies(): boolean {
    return this.#cookies.length > 0;
  }

  dropCookies(): void {
    this.#cookies = [];
  }

  sendCookies(): void {
    for (const cookie of this.#cookies) void this.#reply.setCookie(...cookie);
  }
}
