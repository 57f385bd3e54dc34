import { type ControllerDecorator, declare } from '../http/actions/decorators.js';
import type { RequestContext } from '../http/request-context.js';
import { suggest } from '../support/suggest.js';
import type { Awaitable } from '../support/types.js';
import { fieldOf, networkOf } from './subjects.js';

/** Options of `@RateLimit`. */
export interface RateLimitOptions {
  /** How many requests are let through in each window. */
  readonly limit: number;
  /** The length of a window, which begins with its first request. */
  readonly perSeconds: number;
  /**
   * What is counted apart: the name of a field, such as `login.username`, or a function of the request.
   * Without it, or where it gives nothing, the client's address.
   */
  readonly by?: string | ((context: RequestContext) => Awaitable<string | number | null | undefined>);
  /** A request that is answered with a status below 400 does not count. */
  readonly onlyFailures?: boolean;
  /** Actions that give the same name and window share their counts. Otherwise each action has its own. */
  readonly name?: string;
}

const OPTIONS = ['limit', 'perSeconds', 'by', 'onlyFailures', 'name'];
const LARGEST = 1_000_000_000;

/**
 * Answers 429 to requests past a limit. They are counted in the database, so the limit holds across processes.
 *
 * @example
 * ```ts
 * @RateLimit({ limit: 10, perSeconds: 300, by: 'login.username', onlyFailures: true })
 * ```
 */
export function RateLimit(options: RateLimitOptions): ControllerDecorator {
  return declare('RateLimit', ({ rateLimits }, refuse) => {
    for (const key of Object.keys(options)) {
      if (!OPTIONS.includes(key)) refuse(`has no option "${key}".${suggest(key, OPTIONS)}`);
    }
    for (const key of ['limit', 'perSeconds'] as const) {
      const value = options[key];
      if (!Number.isInteger(value) || value < 1 || value > LARGEST)
        refuse(`needs a whole number from 1 to ${LARGEST} for ${key}.`);
    }
    const { limit, perSeconds, by, onlyFailures = false, name } = options;
    if (by !== undefined && typeof by !== 'function' && (typeof by !== 'string' || by.trim() === ''))
      refuse('needs the name of a field, or a function, for "by".');
    const read = typeof by === 'string' ? fieldOf(by) : by;

    async function subjectOf(context: RequestContext): Promise<string> {
      const given = (await read?.(context)) ?? '';
      return given === '' ? `address ${networkOf(context.request.ip)}` : `value ${given}`;
    }
    // Decorators run from the bottom up.
    rateLimits.unshift({ name, limit, perSeconds, onlyFailures, subjectOf });
  });
}
