import { isThenable } from './objects.js';
import type { Awaitable } from './types.js';

/** Like `then`, but makes no promise when `value` is there already. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isThenable(value) ? value.then(next as (settled: unknown) => Awaitable<R>) : next(value);
}
