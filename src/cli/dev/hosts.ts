import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

/**
 * Why a request is refused, if it is. A site can point its own name at 127.0.0.1 and then read the
 * development server's pages as its own; the Host header gives that away.
 */
export function hostRefusal({ headers }: IncomingMessage, allowed: readonly string[]): string | undefined {
  const host = URL.parse(`http://${headers.host ?? ''}`)?.hostname.replace(/^\[(.*)\]$/, '$1') ?? '';
  if (isLoopback(host) || host.endsWith('.localhost') || allowed.includes(host)) return undefined;
  return `The development server does not answer to "${host}". If that name is yours, add --allow-host ${host}.`;
}
