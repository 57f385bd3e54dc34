import { dateType } from '../values/date.js';
import { compareNumerals, type Numeral, readNumeral } from '../values/numerals.js';
import { timeType } from '../values/time.js';
import type { ValueType } from '../values/value-type.js';

function order<T>(a: T, b: T): number | undefined {
  if (a < b) return -1;
  if (a > b) return 1;
  // Neither holds of NaN or of an invalid Date.
  return a <= b ? 0 : undefined;
}

const isNumeric = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

function numeralOf(value: unknown): Numeral | undefined {
  return isNumeric(value) || typeof value === 'string' ? readNumeral(String(value)) : undefined;
}

function compareNumbers(a: unknown, b: unknown): number | undefined {
  if (isNumeric(a) && isNumeric(b)) return order(a, b);
  const [first, second] = [numeralOf(a), numeralOf(b)];
  if (first !== undefined && second !== undefined) return compareNumerals(first, second);
  // What is left is a decimal beside a number that prints with an exponent, or as Infinity.
  const areNumbers = (first !== undefined || isNumeric(a)) && (second !== undefined || isNumeric(b));
  return areNumbers ? order(Number(a), Number(b)) : undefined;
}

/** Dates and times sort as text once they are in their standard form. */
function compareAs(type: ValueType<string>, a: unknown, b: unknown): number | undefined {
  if (typeof a !== 'string' || typeof b !== 'string') return undefined;
  const [first, second] = [type.parse(a), type.parse(b)];
  return 'value' in first && 'value' in second ? order(first.value, second.value) : undefined;
}

const dayOf = (value: unknown): unknown => (value instanceof Date ? value.toJSON()?.slice(0, 10) : value);

/**
 * Negative, zero or positive as `a` is less than, equal to or greater than `b`; undefined if they have no
 * order. Decimals compare exactly. Beside a calendar date, a `Date` counts as its day in UTC.
 */
export function compare(a: unknown, b: unknown): number | undefined {
  if (a instanceof Date && b instanceof Date) return order(a, b);
  return compareNumbers(a, b) ?? compareAs(dateType, dayOf(a), dayOf(b)) ?? compareAs(timeType, a, b);
}

/** Whether a value that `compare` can order is a date or time, and so "before" rather than "less". */
export const isTemporal = (value: unknown): boolean => compareNumbers(value, 0) === undefined;
