import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const PLAUSIBLE = /^[\w.:=-]{8,128}$/;

/** Gives a function that names each request. Fastify's own `req-1` would be the same in every process. */
export function requestIds(behindProxy: boolean): (request: IncomingMessage) => string {
  const prefix = `${randomBytes(5).toString('hex')}-`;
  let count = 0;
  const fresh = (): string => prefix + (++count).toString(36);
  if (!behindProxy) return fresh;
  return ({ headers: { 'x-request-id': given } }) =>
    typeof given === 'string' && PLAUSIBLE.test(given) ? given : fresh();
}
