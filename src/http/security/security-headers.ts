import type { FastifyReply } from 'fastify';
import { isHttps } from '../request-traits.js';
import { checkHeader } from '../response-headers.js';
import type { ResolvedSettings } from '../web-settings.js';

const POLICY = 'content-security-policy';
const HSTS = 'strict-transport-security';

const BASELINE = {
  [POLICY]: "script-src 'self'; object-src 'none'; base-uri 'self'; frame-ancestors 'self'",
  'cross-origin-opener-policy': 'same-origin-allow-popups',
  'referrer-policy': 'strict-origin-when-cross-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
};

/** Gives a function that puts the standing headers on a reply. */
export function securityHeaders(
  configured: ResolvedSettings['headers'],
  production: boolean,
): (reply: FastifyReply) => void {
  // Browsers remember HSTS, which would lock a developer out of every plain server on localhost.
  const headers: Record<string, string> = production
    ? { ...BASELINE, [HSTS]: 'max-age=15552000' }
    : { ...BASELINE };
  for (const [name, value] of Object.entries(configured)) {
    if (value === false) {
      delete headers[name.toLowerCase()];
    } else {
      checkHeader(name, value);
      headers[name.toLowerCase()] = value;
    }
  }
  const { [HSTS]: hsts, ...always } = headers;
  return (reply) => {
    void reply.headers(always);
    if (hsts !== undefined && isHttps(reply.request)) void reply.header(HSTS, hsts);
  };
}

/** Lets the scripts that carry `nonce` run. */
export function allowNonce(reply: FastifyReply, nonce: string): void {
  const policy = reply.getHeader(POLICY);
  if (typeof policy !== 'string') return;
  void reply.header(POLICY, policy.replace(/\bscript-src(?= )/, `$& 'nonce-${nonce}'`));
}

/** For a 304: the policy that came with the client's copy names that copy's nonce, and must not be replaced. */
export function keepCachedPolicy(reply: FastifyReply): void {
  void reply.removeHeader(POLICY);
}
