import { InvalidArgumentError } from '../../support/errors.js';
import { isPlainObject } from '../../support/objects.js';

// Also what stops a value that contains itself.
const DEEPEST = 100;

/** Refuses a value that would come back from a cookie as something else. */
export function checkStorable(store: 'session' | 'flash' | 'token', key: string, value: unknown): void {
  if (value === undefined || survivesJson(value, 0)) return;
  throw new InvalidArgumentError(
    `The ${store} cannot hold this value for "${key}": only text, numbers, booleans, null, arrays and plain ` +
      "objects come back as they went in. Store a record's id, and a date or bigint as text.",
  );
}

function survivesJson(value: unknown, depth: number): boolean {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (typeof value === 'number') return Number.isFinite(value);
  if (depth === DEEPEST) return false;
  if (Array.isArray(value)) return value.every((item) => survivesJson(item, depth + 1));
  if (!isPlainObject(value)) return false;
  return Object.values(value).every((item) => item === undefined || survivesJson(item, depth + 1));
}
