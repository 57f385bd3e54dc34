import type { FastifyRequest } from 'fastify';
import { encodeComponent } from '../encode-component.js';
import { UnsafeRedirectError } from '../errors.js';
import { isOwnUrl } from '../request-traits.js';

// Browsers read a backslash as a slash.
const LOCAL = /^(?:\/(?![/\\])|[?#])/;
const SCRIPT_SCHEMES = new Set(['javascript:', 'data:', 'vbscript:']);

/** `target` as a path, if it is certain to stay on this site. */
export function localTarget(request: FastifyRequest, target: unknown): string | undefined {
  // Browsers skip tabs and line breaks, which could hide a second slash.
  if (typeof target !== 'string' || /\p{Cc}/u.test(target)) return undefined;
  let path = target;
  if (!target.startsWith('/') && isOwnUrl(request, target)) {
    const { pathname, search, hash } = new URL(target);
    path = pathname + search + hash;
  }
  return LOCAL.test(path) ? encodeUnsafe(path) : undefined;
}

/** The Location header for a redirect. */
export function locationFor(request: FastifyRequest, target: string, external: boolean): string {
  const local = localTarget(request, target);
  if (local !== undefined) return local;
  if (!external) {
    throw new UnsafeRedirectError(
      'A redirect must be to a path that starts with one slash. Pass { external: true } to leave the site, ' +
        'or use redirectBack(target, fallback) for a target that the visitor supplied.',
    );
  }
  const url = URL.parse(target);
  if (url === null || SCRIPT_SCHEMES.has(url.protocol)) {
    throw new UnsafeRedirectError(
      'An external redirect must be to a whole URL, such as https://example.com/.',
    );
  }
  return encodeUnsafe(url.href);
}

/** Leaves existing escapes alone. */
const encodeUnsafe = (url: string): string => url.replace(/[^!-~]+|["<>\\`]/g, encodeComponent);
