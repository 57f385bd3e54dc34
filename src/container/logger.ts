import type { LogFn } from 'pino';

/**
 * The application's pino logger. Any service can ask for it; `context.log` adds the request's id.
 *
 * @example constructor(private readonly log: Logger) {}
 */
export abstract class Logger {
  abstract readonly fatal: LogFn;
  abstract readonly error: LogFn;
  abstract readonly warn: LogFn;
  abstract readonly info: LogFn;
  abstract readonly debug: LogFn;
  abstract readonly trace: LogFn;

  /** A logger that adds `bindings` to each line. */
  abstract child(bindings: Record<string, unknown>): Logger;
}
