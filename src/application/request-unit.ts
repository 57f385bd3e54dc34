import { isRead } from '../http/caching/conditional.js';
import type { HttpRequest } from '../http/request-context.js';
import { runInNewUnit } from '../record/unit-of-work.js';
import type { Awaitable } from '../support/types.js';

const FROM_ANY = {};
const FROM_PRIMARY = { replicas: false };

/** Runs a request in a unit of work. One that may write never reads from a replica, which can lag. */
export function inRequestUnit<T>(run: () => Awaitable<T>, request: HttpRequest): Promise<T> {
  return runInNewUnit(run, isRead(request) ? FROM_ANY : FROM_PRIMARY, request.id);
}
