import { InvalidArgumentError } from '../../support/errors.js';
import { datetimeType } from '../../values/datetime.js';
import { compare, isTemporal } from '../compare.js';
import { validatorDecorator } from '../decorator.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';

type Limit = number | bigint | string | Date;

interface Limits {
  readonly min?: Limit | (() => Limit);
  readonly max?: Limit | (() => Limit);
}

const current = (limit: Limits['min']): Limit | undefined => (typeof limit === 'function' ? limit() : limit);

const show = (limit: Limit): string =>
  limit instanceof Date ? `${datetimeType.format(limit).replace('T', ' ')} UTC` : String(limit);

function describeRange(min: Limit | undefined, max: Limit | undefined): string {
  if (min !== undefined && max !== undefined) return `between ${show(min)} and ${show(max)}`;
  if (min !== undefined) return isTemporal(min) ? `${show(min)} or later` : `at least ${show(min)}`;
  return isTemporal(max) ? `${show(max!)} or earlier` : `at most ${show(max!)}`;
}

/** False also of values that have no order. */
const isInOrder = (low: unknown, high: unknown): boolean => (compare(low, high) ?? 1) <= 0;

/** A moving limit would go stale in a page, and a `Date` depends on the zone that the form shows. */
function forBrowser(limit: Limits['min']): string | number | undefined {
  if (typeof limit === 'number') return Number.isFinite(limit) ? limit : undefined;
  return typeof limit === 'string' || typeof limit === 'bigint' ? String(limit) : undefined;
}

function assertLimits({ min, max }: Limits): void {
  const given = [min, max].filter((limit) => limit !== undefined);
  const fixed = given.filter((limit) => typeof limit !== 'function');
  if (given.length > 0 && (fixed.length === 0 || isInOrder(fixed[0], fixed.at(-1)))) return;
  throw new InvalidArgumentError(
    `@ValidateRange was given min ${String(min)} and max ${String(max)}. Give one or both, the smaller as ` +
      `"min": numbers, or values such as '9.99', '2024-12-31', '09:00' or a Date.`,
  );
}

/**
 * Requires a number, decimal, date or time from `min` to `max`, both included.
 * A limit that is a function is asked at each validation.
 *
 * @example
 * ```ts
 * @ValidateRange({ min: '1900-01-01', max: () => new Date() })
 * ```
 */
export function ValidateRange<T = object>(options: RuleOptions<T> & Limits): ValidatorDecorator<T> {
  assertLimits(options);
  const test = (value: unknown): string | undefined => {
    const [min, max] = [current(options.min), current(options.max)];
    const fits = (min === undefined || isInOrder(min, value)) && (max === undefined || isInOrder(value, max));
    return fits ? undefined : `must be ${describeRange(min, max)}`;
  };
  const browser = { min: forBrowser(options.min), max: forBrowser(options.max) };
  return validatorDecorator({ test, browser }, options);
}
