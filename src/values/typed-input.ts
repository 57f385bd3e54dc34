import type { Parsed } from './value-type.js';

/** The most characters that are read as one number, date or choice. */
export const SHORT_INPUT_LIMIT = 1000;

/** The most characters that are read as one text, JSON document or block of bytes. */
export const LONG_INPUT_LIMIT = 10_000_000;

const FULL_WIDTH = /[\uFF01-\uFF5E]/g;
const FULL_WIDTH_OFFSET = 0xfee0;
const DASHES = /[\u2010-\u2013\u2212]/g;
// Zero-width spaces and direction marks come along with copied text.
const INVISIBLE = /[\u200B\u200E\u200F\u202A-\u202E]/g;
const NOT_PLAIN = /[^!-~]/;
const OTHER_DIGITS = /(?![0-9])\p{Nd}/gu;
const DIGIT = /\p{Nd}/u;

/** Every script has its digits in order from zero, in runs of ten. */
function plainDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let start = code;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return String((code - start) % 10);
}

/** Undoes what keyboards and copying add. Not NFKC, which would read `10²` as 102. */
export function tidy(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text
    .replace(INVISIBLE, '')
    .replace(FULL_WIDTH, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(OTHER_DIGITS, plainDigit)
    .replaceAll('\u066B', '.')
    .replaceAll('\u066C', ' ')
    .replace(DASHES, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

export const tooLong = (limit: number): { problem: string } => ({
  problem: `must be at most ${limit} characters`,
});

/** Makes a `parse` that refuses overlong text unread, and gives `read` the rest tidied. */
export function tidyParser<T>(
  read: (text: string) => Parsed<T>,
  limit = SHORT_INPUT_LIMIT,
): (text: string) => Parsed<T> {
  return (text) => (text.length > limit ? tooLong(limit) : read(tidy(text)));
}

/** The value, unless `check` finds fault with it. */
export function checked<T>(value: T, check: (value: T) => string | undefined): Parsed<T> {
  const problem = check(value);
  return problem === undefined ? { value } : { problem };
}
