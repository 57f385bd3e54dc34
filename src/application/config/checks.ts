import { ConfigError } from '../../support/errors.js';
import { isPlainObject } from '../../support/objects.js';
import { suggest } from '../../support/suggest.js';

/** Throws if `value`, which is not undefined, will not do for the setting at `path`. */
export type Check = (value: unknown, path: string) => void;

/** A check for every key of `T`, so that a setting with no check does not compile. */
export type Checks<T> = { readonly [Key in keyof T]-?: Check };

export function must(wanted: string, test: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (test(value)) return;
    throw new ConfigError(`In app.config.ts, "${path}" must be ${wanted}, but is ${describe(value)}.`);
  };
}

export const text = must('text', (value) => typeof value === 'string');
export const flag = must('true or false', (value) => typeof value === 'boolean');
export const count = must('a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0);
export const list = must('an array', Array.isArray);

/** A section whose keys are checked by the part of Railkeep that reads them. */
export const object = must('an object', isPlainObject);

/** A section with these keys and no others. */
export function section<T>(checks: Checks<T>): Check {
  const known = new Map<string, Check>(Object.entries(checks));
  return (value, path) => {
    for (const [key, each, place] of entriesOf(value, path)) {
      const check = known.get(key);
      if (check === undefined) {
        throw new ConfigError(
          `In app.config.ts, there is no setting "${place}".${suggest(key, known.keys())}`,
        );
      }
      if (each !== undefined) check(each, place);
    }
  };
}

/** A section whose keys are the application's own names. */
export function named(check: Check): Check {
  return (value, path) => {
    for (const [, each, place] of entriesOf(value, path)) check(each, place);
  };
}

function entriesOf(value: unknown, path: string): [key: string, value: unknown, path: string][] {
  object(value, path);
  return Object.entries(value as object).map(([key, each]) => [key, each, path ? `${path}.${key}` : key]);
}

// Text is not repeated, since it may be a secret.
function describe(value: unknown): string {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
