import { isThenable } from '../support/objects.js';
import type { Awaitable } from '../support/types.js';
import { ActionTimeoutError } from './errors.js';

/**
 * Runs `work` inside `around`, and fails both if it takes too long. The caller does not wait for the rollback,
 * which may be stuck behind the same statement. The commit is not on the clock: it cannot be called back.
 */
export function withinTime<T>(
  limitMs: number | undefined,
  around: (run: () => Awaitable<T>) => Promise<T>,
  work: () => Awaitable<T>,
): Promise<T> {
  if (limitMs === undefined) return around(work);
  return new Promise((resolve, reject) => {
    const run = (): Awaitable<T> => {
      const result = work();
      if (!isThenable(result)) return result;
      return new Promise<T>((finish, rollBack) => {
        const timer = setTimeout(() => {
          const error = new ActionTimeoutError(limitMs);
          rollBack(error);
          reject(error);
        }, limitMs);
        result.then(
          (value) => {
            clearTimeout(timer);
            finish(value);
          },
          (error: unknown) => {
            clearTimeout(timer);
            rollBack(error);
          },
        );
      });
    };
    around(run).then(resolve, reject);
  });
}
