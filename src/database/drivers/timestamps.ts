// The latest Date stands for PostgreSQL's 'infinity', and the earliest for '-infinity'.
const INFINITY = 8.64e15;

const TIMESTAMP =
  /^(\d+)-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)(?:\.(\d{1,3})\d*)?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?( BC)?$/;

/** Reads a timestamp in PostgreSQL's ISO style. One with no zone is taken as UTC. */
export function parseTimestamp(text: string): Date {
  return parseUsual(text) ?? parseAny(text);
}

function digits(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) number = number * 10 + text.charCodeAt(at) - 48;
  return number;
}

/** Nearly all are `2024-05-01 12:30:00.123+00`, whose digits can be read in place. */
function parseUsual(text: string): Date | undefined {
  if (text[4] !== '-' || text[0] === '0' || !text.endsWith('+00')) return undefined;
  const fractionEnd = Math.min(text.length - 3, 23);
  const milliseconds = fractionEnd > 20 ? digits(text, 20, fractionEnd) * 10 ** (23 - fractionEnd) : 0;
  const day = Date.UTC(digits(text, 0, 4), digits(text, 5, 7) - 1, digits(text, 8, 10));
  const seconds = digits(text, 11, 13) * 3600 + digits(text, 14, 16) * 60 + digits(text, 17, 19);
  return new Date(day + seconds * 1000 + milliseconds);
}

function parseAny(text: string): Date {
  const match = TIMESTAMP.exec(text);
  if (match === null) {
    if (text === 'infinity') return new Date(INFINITY);
    return new Date(text === '-infinity' ? -INFINITY : Number.NaN);
  }
  const part = (index: number): number => Number(match[index] ?? 0);
  const year = match[12] === undefined ? part(1) : 1 - part(1);
  const milliseconds = Number((match[7] ?? '').padEnd(3, '0'));
  const offset = (part(9) * 3600 + part(10) * 60 + part(11)) * (match[8] === '-' ? -1 : 1);
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  const date = new Date(0);
  date.setUTCFullYear(year, part(2) - 1, part(3));
  date.setUTCHours(part(4), part(5), part(6) - offset, milliseconds);
  return date;
}

/** Writes a valid Date in UTC. */
export function formatTimestamp(date: Date): string {
  const year = date.getUTCFullYear();
  if (year >= 1000 && year <= 9999) return formatUsual(date, year);
  if (year >= 1 && year <= 9999) return date.toISOString();
  if (Math.abs(date.getTime()) === INFINITY) return year > 0 ? 'infinity' : '-infinity';
  const afterYear = date.toISOString().slice(-'-MM-DDTHH:MM:SS.mmmZ'.length);
  return year > 0 ? `${year}${afterYear}` : `${String(1 - year).padStart(4, '0')}${afterYear} BC`;
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

/** What `toISOString` gives. That is slow enough to show when ten thousand rows are saved. */
function formatUsual(date: Date, year: number): string {
  const day = `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const time = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}:${TWO_DIGITS[date.getUTCSeconds()]}`;
  return `${day}T${time}.${String(date.getUTCMilliseconds()).padStart(3, '0')}Z`;
}
