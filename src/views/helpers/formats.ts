import { InvalidArgumentError } from '../../support/errors.js';
import { getOrCreate } from '../../support/objects.js';

/** Whose conventions a page follows. */
export interface Region {
  readonly locale: string;
  readonly timeZone: string;
}

type DateStyle = 'short' | 'medium' | 'long' | 'full' | Intl.DateTimeFormatOptions;
type Amount = number | bigint | string;

const MOST_FORMATS = 500;
const formats = new Map<string, unknown>();

/** Making a format takes a hundred times as long as using one. */
function formatFor<T, Options>(
  type: new (locale: string, options: Options) => T,
  locale: string,
  options: Options,
): T {
  if (formats.size > MOST_FORMATS) formats.clear();
  return getOrCreate(
    formats,
    `${type.name} ${locale} ${JSON.stringify(options)}`,
    () => new type(locale, options),
  ) as T;
}

const isNothing = (value: unknown): boolean => value === null || value === undefined || value === '';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/;
const INSTANT = /^\d{4}-\d\d-\d\dT.+(?:Z|[+-]\d\d:?\d\d)$/;

/** A date or a time of day belongs to no zone, so it is read and shown in UTC, and never moves. */
function readMoment(value: unknown): { date: Date; isZoneless: boolean } {
  const text = typeof value === 'string' ? value : '';
  let date = value;
  if (DATE.test(text) || INSTANT.test(text)) date = new Date(text);
  if (TIME.test(text)) date = new Date(`1970-01-01T${text}Z`);
  // JavaScript would read 30 February as a day in March.
  const isReal =
    date instanceof Date &&
    !Number.isNaN(date.getTime()) &&
    (!DATE.test(text) || date.toISOString().startsWith(text));
  if (isReal) return { date: date as Date, isZoneless: text !== '' && !INSTANT.test(text) };
  throw new InvalidArgumentError(
    "This is not a date or time. Pass a Date, 'YYYY-MM-DD', 'HH:MM:SS' or an ISO instant.",
  );
}

function formatMoment(
  { locale, timeZone }: Region,
  value: unknown,
  options: Intl.DateTimeFormatOptions,
): string {
  if (isNothing(value)) return '';
  const { date, isZoneless } = readMoment(value);
  const zoned = isZoneless ? { ...options, timeZone: 'UTC' } : { timeZone, ...options };
  return formatFor(Intl.DateTimeFormat, locale, zoned).format(date);
}

export const formatDate = (region: Region, value: unknown, style: DateStyle = 'medium'): string =>
  formatMoment(region, value, typeof style === 'string' ? { dateStyle: style } : style);

export const formatTime = (region: Region, value: unknown, style: DateStyle = 'short'): string =>
  formatMoment(region, value, typeof style === 'string' ? { timeStyle: style } : style);

export const formatDateTime = (region: Region, value: unknown, style: DateStyle = 'medium'): string =>
  formatMoment(region, value, typeof style === 'string' ? { dateStyle: style, timeStyle: 'short' } : style);

const DAY = 86_400;
const SPANS = [
  ['year', 365 * DAY],
  ['month', 30.4 * DAY],
  ['week', 7 * DAY],
  ['day', DAY],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** Such as "3 hours ago" or "in 2 days". */
export function timeAgo({ locale, timeZone }: Region, value: unknown): string {
  if (isNothing(value)) return '';
  const { date, isZoneless } = readMoment(value);
  const now = isZoneless ? startOfToday(timeZone) : Date.now();
  const seconds = (date.getTime() - now) / 1000;
  const span = SPANS.find(([, length]) => Math.abs(seconds) >= length);
  const count = span ? Math.trunc(seconds / span[1]) : 0;
  const unit = span?.[0] ?? (isZoneless ? 'day' : 'second');
  // "Yesterday" and "last year" name calendar periods, which a length of time does not tell.
  const numeric = count === 0 || (isZoneless && unit === 'day') ? 'auto' : 'always';
  return formatFor<Intl.RelativeTimeFormat, Intl.RelativeTimeFormatOptions>(Intl.RelativeTimeFormat, locale, {
    numeric,
  }).format(count, unit);
}

/** Today's date in a zone, as midnight in UTC. */
function startOfToday(timeZone: string): number {
  return Date.parse(`${formatFor(Intl.DateTimeFormat, 'en-US', { timeZone }).format(Date.now())} UTC`);
}

/** A decimal's text is formatted as it is, so it keeps every digit. */
export function formatNumber(
  { locale }: Region,
  value: Amount | null | undefined,
  options?: Intl.NumberFormatOptions,
): string {
  if (isNothing(value)) return '';
  const isDecimal = typeof value === 'string' && /^[+-]?\d+(?:\.\d+)?$/.test(value);
  if (!isDecimal && typeof value !== 'number' && typeof value !== 'bigint') {
    throw new InvalidArgumentError(
      "This is not a number. Pass a number, a bigint or a decimal such as '12.50'.",
    );
  }
  const scale = isDecimal ? Math.min(value.split('.')[1]?.length ?? 0, 20) : undefined;
  const chosen = options ?? { minimumFractionDigits: scale, maximumFractionDigits: scale };
  return formatFor(Intl.NumberFormat, locale, chosen).format(value as number);
}

export function formatMoney(
  region: Region,
  value: Amount | null,
  currency: string,
  options?: Intl.NumberFormatOptions,
): string {
  if (typeof currency !== 'string')
    throw new InvalidArgumentError("Name the currency, as in formatMoney(total, 'EUR').");
  return formatNumber(region, value, { style: 'currency', currency, ...options });
}

const SIZES = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte', 'petabyte'];

/** Such as "1.5 MB", in powers of 1,000. */
export function formatBytes(region: Region, value: Amount | null): string {
  if (isNothing(value)) return '';
  let size = Number(value);
  let power = 0;
  for (; Math.abs(size) >= 999.95 && power < SIZES.length - 1; power++) size /= 1000;
  const unitDisplay = power === 0 ? 'long' : 'short';
  return formatNumber(region, size, {
    style: 'unit',
    unit: SIZES[power],
    unitDisplay,
    maximumFractionDigits: 1,
  });
}
