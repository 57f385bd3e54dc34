import type { Awaitable } from '../../support/types.js';
import { TooManyRequestsError } from '../errors.js';
import type { RequestContext } from '../request-context.js';

/** What `@RateLimit` declares. */
export interface RateRule {
  /** Rules with one name share their counts. */
  readonly name: string;
  readonly limit: number;
  readonly perSeconds: number;
  readonly onlyFailures: boolean;
  /** Whose request this is. */
  subjectOf(context: RequestContext): Awaitable<string>;
}

/** One request, as it was counted. */
export interface Hit {
  /** Its place in the window, from 1. */
  readonly count: number;
  readonly secondsLeft: number;
  takeBack(): Promise<unknown>;
}

/** Where requests are counted. */
export interface RateCounter {
  hit(rule: RateRule, subject: string): Promise<Hit>;
}

/**
 * Counts a request, and refuses one that is past a limit. Gives the function to call if it succeeds.
 * Even a rule for failures counts first, or any number of guesses could be made at once.
 */
export async function countRequest(
  rules: readonly RateRule[],
  counter: RateCounter,
  context: RequestContext,
): Promise<() => Promise<void>> {
  const provisional: Hit[] = [];
  for (const rule of rules) {
    const hit = await counter.hit(rule, await rule.subjectOf(context));
    if (hit.count > rule.limit) {
      context.response.header('retry-after', hit.secondsLeft);
      throw new TooManyRequestsError(hit.secondsLeft);
    }
    if (rule.onlyFailures) provisional.push(hit);
  }
  return async () => {
    try {
      for (const hit of provisional) await hit.takeBack();
    } catch (error) {
      // The work is committed, so the visitor must not be told that it failed.
      context.log.warn({ err: error }, 'A successful request still counts against its rate limit');
    }
  };
}
