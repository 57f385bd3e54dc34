import { isThenable } from '../support/objects.js';
import type { Awaitable } from '../support/types.js';

/** Calls `next` with the value: at once, and with no promise, if the value is there already. */
export function after<T, Result>(
  value: Awaitable<T>,
  next: (ready: T) => Awaitable<Result>,
): Awaitable<Result> {
  return isThenable(value) ? (value as PromiseLike<T>).then(next) : next(value);
}
