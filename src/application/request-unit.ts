import { isRead } from '../http/caching/conditional.js';
import type { HttpRequest } from '../http/request-context.js';
import { unitOfWork } from '../record/unit-of-work.js';
import { withAmbient } from '../record/unit/ambient.js';

const FROM_PRIMARY = { replicas: false };

/** Runs a request in a unit of work. One that may write never reads from a replica, which can lag. */
export function inRequestUnit<T>(run: () => Promise<T>, request: HttpRequest): Promise<T> {
  return withAmbient({ requestId: request.id }, () =>
    unitOfWork(run, isRead(request) ? undefined : FROM_PRIMARY),
  );
}
