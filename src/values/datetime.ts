import { ambiguousOrder, dateType } from './date.js';
import { StoredValueError } from './errors.js';
import { timeType } from './time.js';
import { checked, tidyParser } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const PARTS = /^(\d{4}[-/]\d\d?[-/]\d\d?)[T ]([\d:.]+)(?: ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?))?$/i;
const EARLIEST = Date.parse('0001-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');
const EXAMPLE = '2024-12-31 14:30';
const NOT_A_DATETIME = `must be a date and time, such as ${EXAMPLE}`;

function check(value: unknown): string | undefined {
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return 'must be a valid date and time';
  const time = value.getTime();
  return time < EARLIEST || time > LATEST ? 'must be in the years 1 to 9999' : undefined;
}

function read(text: string): Parsed<Date> {
  const [, dateText, timeText = '', sign = '+', hours = '00', minutes = '00'] = PARTS.exec(text) ?? [];
  if (dateText === undefined) return { problem: ambiguousOrder(text, EXAMPLE) ?? NOT_A_DATETIME };

  const date = dateType.parse(dateText);
  if ('problem' in date) return date;
  const time = timeType.parse(timeText);
  if ('problem' in time) return { problem: `must have a time on the 24-hour clock, as in ${EXAMPLE}` };
  const [clock, fraction = ''] = time.value.split('.');
  if (fraction.length > 3) return { problem: 'must not be more precise than a millisecond' };
  if (Number(hours) > 23 || Number(minutes) > 59) {
    return { problem: 'must have a real offset from UTC, such as +02:00' };
  }

  const instant = `${date.value}T${clock}.${fraction.padEnd(3, '0')}${sign}${hours}:${minutes}`;
  return checked(new Date(instant), check);
}

export const datetimeType: ValueType<Date> = {
  sqlType: 'timestamptz(3)',
  parse: tidyParser(read),
  format: (value) => value.toISOString().replace(/(?::00)?\.000Z$|Z$/, ''),
  check,
  fromDatabase(stored) {
    const value = new Date(stored as Date);
    if (!Number.isNaN(value.getTime())) return value;
    throw new StoredValueError(
      'The database holds a value that a Date cannot represent. Check that the column is a timestamp.',
    );
  },
  equals: (a, b) => a instanceof Date && b instanceof Date && a.getTime() === b.getTime(),
  // With the default step, a browser refuses to submit a time that has seconds.
  input: { type: 'datetime-local', step: 'any' },
};
