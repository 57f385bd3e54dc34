import { isIPv6 } from 'node:net';
import type { Address } from './config/environment.js';
import { ListenError } from './errors.js';

/** Where a browser on this machine finds the server. */
export function urlOf({ host, port }: Address): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** A `ListenError` that names the fix, or the error itself if it is not about the address. */
export function explainListenFailure(cause: unknown, { host, port }: Address): unknown {
  const explain = (message: string): ListenError => new ListenError(message, { cause });
  switch ((cause as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return explain(`Port ${port} is already in use. Stop the program that has it, or set PORT to another.`);
    case 'EACCES':
      return explain(`This user may not listen on port ${port}. Set PORT to one above 1023.`);
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return explain(`"${host}" is not an address of this machine. Set HOST to one, or to 0.0.0.0 for all.`);
    default:
      return cause;
  }
}
