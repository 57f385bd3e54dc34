import { ConfigError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';

export type Mode = 'development' | 'test' | 'production';

export interface Address {
  readonly host: string;
  readonly port: number;
}

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

/** An environment variable. An empty one counts as not set. */
export const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

export function serverAddress(): Address {
  const port = variable('PORT') ?? '3000';
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) {
    throw new ConfigError(`PORT must be a whole number from 0 to 65535, but is "${port}".`);
  }
  return { host: variable('HOST')?.replace(/^\[(.*)\]$/, '$1') ?? '127.0.0.1', port: Number(port) };
}

export function logLevel(mode: Mode): string {
  const level = variable('LOG_LEVEL')?.toLowerCase() ?? (mode === 'test' ? 'warn' : 'info');
  if (LOG_LEVELS.includes(level)) return level;
  throw new ConfigError(`LOG_LEVEL cannot be "${level}".${suggest(level, LOG_LEVELS)}`);
}
