import { isThenable } from './objects.js';
import type { Awaitable } from './types.js';

/** Like `then`, but makes no promise when `value` is there already. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isThenable(value) ? value.then(next as (settled: unknown) => Awaitable<R>) : next(value);
}

/** Like `run().then(next, recover)`, but makes no promise when `run` returns or throws at once. */
export function attempt<T, R>(
  run: () => Awaitable<T>,
  next: (value: T) => Awaitable<R>,
  recover: (error: unknown) => Awaitable<R>,
): Awaitable<R> {
  let value: Awaitable<T>;
  try {
    value = run();
  } catch (error) {
    return recover(error);
  }
  return isThenable(value) ? value.then(next as (settled: unknown) => Awaitable<R>, recover) : next(value);
}
