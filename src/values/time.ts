import { withoutTrailingZeros } from './numerals.js';
import { tidyParser } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const EXACT = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?$/;
const TYPED = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?$/;

/** As PostgreSQL writes a time: with a fraction only as far as it is not zero. */
function join(clock: string, fraction: string): string {
  const digits = withoutTrailingZeros(fraction);
  return digits === '' ? clock : `${clock}.${digits}`;
}

function read(text: string): Parsed<string> {
  const [, hour, minute, second = '00', fraction = ''] = TYPED.exec(text) ?? [];
  const value = hour === undefined ? '' : join(`${hour.padStart(2, '0')}:${minute}:${second}`, fraction);
  return EXACT.test(value) ? { value } : { problem: 'must be a time on the 24-hour clock, such as 14:30' };
}

const isTime = (value: unknown): value is string => typeof value === 'string' && EXACT.test(value);

const shortest = (time: string): string => join(time.slice(0, 8), time.slice(9));

export const timeType: ValueType<string> = {
  sqlType: 'time',
  parse: tidyParser(read),
  format: (value) => value,
  check: (value) => (isTime(value) ? undefined : 'must be a time with seconds, such as 14:30:00'),
  equals: (a, b) => a === b || (isTime(a) && isTime(b) && shortest(a) === shortest(b)),
  // With the default step, a browser refuses to submit a time that has seconds.
  input: { type: 'time', step: 'any' },
};
