import { declare, type ControllerDecorator } from '../actions/decorators.js';
import type { CachePolicy } from '../actions/declarations.js';

/**
 * Sets the cache headers of a GET that answers 200. An action's replaces its controller's.
 *
 * @example
 * ```ts
 * @HttpCache({ maxAgeSeconds: 300, public: true, etag: true })
 * ```
 */
export function HttpCache(policy: CachePolicy): ControllerDecorator {
  return declare('HttpCache', (declarations, refuse) => {
    const { maxAgeSeconds = 0, noStore = false } = policy;
    if (!Number.isSafeInteger(maxAgeSeconds) || maxAgeSeconds < 0)
      refuse('needs a whole number for maxAgeSeconds.');
    if (noStore && Object.keys(policy).length > 1) refuse('has noStore, which goes with no other option.');
    declarations.cache = policy;
  });
}
