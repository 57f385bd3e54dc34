import type { Locale } from '../i18n/locale.js';
import { WHOLE_NUMBER } from './numerals.js';
import { readTypedDate, readTypedDatetime, readTypedTime, showDatetime } from './typed-date.js';
import { SHORT_INPUT_LIMIT, tidy } from './typed-input.js';
import { readTypedNumber } from './typed-number.js';
import type { Parsed, ValueType } from './value-type.js';

/** A value type with the name by which it was asked for. */
export interface NamedType {
  readonly typeName: string;
  readonly type: ValueType;
}

/** Where a value comes from. */
export interface Sender {
  /** Its locale is asked for only where it matters, since that makes the response vary by language. */
  readonly context: { readonly locale: Locale };
  /** Whether a program wrote it, so that plain notation such as `1.234` has one meaning in every locale. */
  readonly isProgram: boolean;
}

const NUMBERS = new Set(['integer', 'bigint', 'float', 'decimal']);
const EXACT_DIGITS = 15;
const BLANK = /[\s\u200B\uFEFF]/;

/** `trim`, and also the zero-width spaces that come along with copied text. */
export function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && BLANK.test(text[start]!)) start++;
  while (end > start && BLANK.test(text[end - 1]!)) end--;
  return text.slice(start, end);
}

export const withPlainLineEnds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;

export const isNumberType = ({ typeName }: NamedType): boolean => NUMBERS.has(typeName);

const PASSWORD = /pass(?:word|phrase|wd)_?(?:confirmation|confirm|again|repeat)?$/i;

/** Whether a name is one of a password, which is taken as typed and never shown. */
export const isPasswordName = (name: string): boolean => PASSWORD.test(name);

/** Reads what a request holds for one value: text that is not blank, or a JSON number or boolean. */
export function readSent(
  named: NamedType,
  sent: unknown,
  sender: Sender,
  current?: unknown,
): Parsed<unknown> {
  const { type, typeName } = named;
  if (typeof sent === 'string') return readText(named, trimmed(sent), sender, current);
  if (typeof sent !== 'number' && typeof sent !== 'boolean') return { problem: 'must be a single value' };
  // JSON.parse has rounded such a number already.
  if (typeof sent === 'number' && typeName !== 'float' && mayBeRounded(sent))
    return { problem: 'is too large to be sent without quotes' };
  return type.check(sent) === undefined ? { value: sent } : type.parse(String(sent));
}

function mayBeRounded(number: number): boolean {
  if (Number.isInteger(number)) return !Number.isSafeInteger(number);
  return Number(number.toPrecision(EXACT_DIGITS)) !== number || !Number.isFinite(number);
}

function readText(named: NamedType, text: string, sender: Sender, current: unknown): Parsed<unknown> {
  const { type, typeName } = named;
  const { context } = sender;
  if (typeName === 'string' || typeName === 'text') return type.parse(withPlainLineEnds(text));
  if (text.length > SHORT_INPUT_LIMIT) return type.parse(text);
  if (typeName === 'date') return readTypedDate(tidy(text), context.locale);
  if (typeName === 'time') return readTypedTime(tidy(text));
  if (typeName === 'datetime') return readTypedDatetime(tidy(text), context.locale, current);
  if (!isNumberType(named)) return type.parse(text);
  const plain = sender.isProgram || WHOLE_NUMBER.test(text) ? type.parse(text) : undefined;
  if (plain !== undefined && ('value' in plain || /^[+-]?\d*\.\d+$/.test(text))) return plain;
  return readTypedNumber(type, tidy(text), context.locale);
}

/** The text of a value in a form control, which `readSent` reads back as the same value. */
export function showValue(named: NamedType, value: unknown, locale: Locale): string {
  if (value === null || value === undefined) return '';
  const { type, typeName } = named;
  // An action may have assigned anything, and the form must still come back.
  // oxlint-disable-next-line typescript/no-base-to-string -- it prints as its own toString decides
  if (typeof value !== 'string' && type.check(value) !== undefined) return String(value);
  if (typeName === 'datetime' && value instanceof Date) return showDatetime(value, locale);
  if (typeName === 'json') return JSON.stringify(value, undefined, 2);
  if (typeName === 'time') return String(value as string).replace(/^(\d\d:\d\d):00$/, '$1');
  if (typeof value === 'string' && type.check(value) !== undefined) return value;
  const text = type.format(value);
  const hasComma = isNumberType(named) && locale.conventions[0].decimal === ',' && !text.includes('e');
  return hasComma ? text.replace('.', ',') : text;
}
