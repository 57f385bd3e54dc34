import { type Channel, channel } from 'node:diagnostics_channel';
import { isThenable } from './objects.js';
import type { Awaitable } from './types.js';

// Publishers look at `hasSubscribers` first, so that no message is built for nobody.

/** `{ request }`. The request then runs in any store that is bound to this channel. */
export const requestStartChannel = channel('railkeep:request:start');
/** `{ request, controller, action, status, durationMs, error }`, once the answer is handed over. */
export const requestEndChannel = channel('railkeep:request:end');
/** `{ sql, parameters, durationMs, error }`, after each statement. */
export const queryChannel = channel('railkeep:query');
/** `{ file, depth, durationMs, error }`, after each view, layout, partial and component. */
export const renderChannel = channel('railkeep:render');

/** Publishes `details` once `run` has ended, with its duration and any error. What was synchronous stays so. */
export function publishTimed<T>(target: Channel, details: object, run: () => Awaitable<T>): Awaitable<T> {
  const start = performance.now();
  const succeed = (value: T): T => {
    target.publish({ ...details, durationMs: performance.now() - start });
    return value;
  };
  const fail = (error: unknown): never => {
    target.publish({ ...details, durationMs: performance.now() - start, error });
    throw error;
  };
  try {
    const result = run();
    return isThenable(result) ? result.then(succeed, fail) : succeed(result);
  } catch (error) {
    return fail(error);
  }
}
