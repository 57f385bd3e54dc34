import { checked, tidyParser } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const EXACT = /^\d{4}-\d\d-\d\d$/;
const YEAR_FIRST = /^(\d{4})([-/])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^\d\d?[-/.] ?\d\d?[-/.] ?\d{2,4}(?!\d)/;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const NOT_A_DATE = 'must be a date, such as 2024-12-31';

function daysIn(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeapYear ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}

function check(value: unknown): string | undefined {
  if (value instanceof Date) return 'must be a date given as text, such as "2024-12-31"';
  if (typeof value !== 'string' || !EXACT.test(value)) return NOT_A_DATE;
  const year = Number(value.slice(0, 4));
  const day = Number(value.slice(8));
  const exists = year >= 1 && day >= 1 && day <= daysIn(year, Number(value.slice(5, 7)));
  return exists ? undefined : 'must be a date that exists';
}

/** The problem of text that starts like 01/02/2024, which countries read differently. */
export function ambiguousOrder(text: string, example: string): string | undefined {
  if (!YEAR_LAST.test(text)) return undefined;
  return `must start with the year, as in ${example}, so that day and month cannot be mixed up`;
}

function read(text: string): Parsed<string> {
  const [, year, , month = '', day = ''] = YEAR_FIRST.exec(text) ?? [];
  if (year === undefined) return { problem: ambiguousOrder(text, '2024-12-31') ?? NOT_A_DATE };
  return checked(`${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`, check);
}

export const dateType: ValueType<string> = {
  sqlType: 'date',
  parse: tidyParser(read),
  format: (value) => value,
  check,
  input: { type: 'date' },
};
