import type { FastifyRequest } from 'fastify';
import { timingSafeEqual } from 'node:crypto';
import { CsrfError } from '../errors.js';
import { fillRandom } from '../random-bytes.js';
import { bodyField, isOwnUrl } from '../request-traits.js';

/** The form field that carries the token. */
export const CSRF_FIELD = '_csrf';

/** A token for `secret`. Each is masked anew, so compressed pages give the secret away to no one. */
export function maskedToken(secret: string): string {
  const bytes = Buffer.from(secret, 'base64url');
  const mask = fillRandom(Buffer.allocUnsafe(bytes.length));
  return Buffer.concat([mask, xor(mask, bytes)]).toString('base64url');
}

/** Throws unless the request comes from this site and has a token for the visitor's secret. */
export function verifyCsrf(request: FastifyRequest, secret: string | undefined): void {
  if (isFromElsewhere(request))
    throw new CsrfError('This request was sent by another site, so it was refused.');
  const tokens = ([] as unknown[]).concat(request.headers['x-csrf-token'], bodyField(request, CSRF_FIELD));
  if (tokens.every((token) => token === undefined)) {
    throw new CsrfError(
      `This request has no CSRF token. Send one in the ${CSRF_FIELD} field or the X-CSRF-Token header.`,
    );
  }
  if (secret === undefined || !tokens.some((token) => matches(token, secret))) {
    throw new CsrfError('This form has expired, or cookies are turned off. Reload the page and try again.');
  }
}

/** Whether the browser says that a page of another origin caused the request. */
export function isFromElsewhere(request: FastifyRequest): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  // The browser's own verdict comes first: behind a proxy, the Host header may not be the public one.
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return origin !== undefined && !isOwnUrl(request, origin);
}

function matches(token: unknown, secret: string): boolean {
  if (typeof token !== 'string') return false;
  const expected = Buffer.from(secret, 'base64url');
  const given = Buffer.from(token, 'base64url');
  if (given.length !== expected.length * 2) return false;
  return timingSafeEqual(xor(given.subarray(0, expected.length), given.subarray(expected.length)), expected);
}

function xor(a: Buffer, b: Buffer): Buffer {
  const result = Buffer.allocUnsafe(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at]! ^ b[at]!;
  return result;
}
