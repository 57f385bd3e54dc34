// What Railkeep does by default, for the other contenders to match.
export const POOL_SIZE = 10;

export const SECURITY_HEADERS = {
  'content-security-policy': "script-src 'self'; object-src 'none'; base-uri 'self'; frame-ancestors 'self'",
  'cross-origin-opener-policy': 'same-origin-allow-popups',
  'referrer-policy': 'strict-origin-when-cross-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
};

/** Whether the browser says that a page of another origin caused the request. */
export function isCrossOrigin({ 'sec-fetch-site': site, origin, host }) {
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return origin !== undefined && origin !== `http://${host}`;
}

/** Gives a Fastify server the security headers, and one log line for each request. */
export function addStandardHooks(server) {
  server.addHook('onRequest', (_request, reply, done) => {
    reply.headers(SECURITY_HEADERS);
    done();
  });
  server.addHook('onResponse', ({ log, method, url }, { statusCode: status, elapsedTime }, done) => {
    log.info(
      { method, path: url, status, durationMs: Math.round(elapsedTime) },
      `${method} ${url} ${status}`,
    );
    done();
  });
}
