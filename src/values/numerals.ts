const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;
const DIGITS_AND_SEPARATORS = /^[+-]?[\d.,'’_ ]+$/;
const ALWAYS_EXACT_DIGITS = 15;

export const WHOLE_NUMBER = /^[+-]?\d+$/;

/** A number in plain decimal notation, taken apart. */
export interface Numeral {
  /** Never true of zero. */
  readonly negative: boolean;
  /** The digits before the point, with no leading zero. */
  readonly whole: string;
  /** The digits after the point, with no trailing zero. */
  readonly fraction: string;
  /** How many digits were written after the point. */
  readonly places: number;
}

/** A loop, because `/0+$/` takes quadratic time on a long run of zeros. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

export function readNumeral(text: string): Numeral | undefined {
  const [, sign, before = '', after = ''] = DECIMAL.exec(text) ?? [];
  if (before === '' && after === '') return undefined;
  const whole = before.replace(/^0+/, '');
  const fraction = withoutTrailingZeros(after);
  return { negative: sign === '-' && whole + fraction !== '', whole, fraction, places: after.length };
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. */
export function compareNumerals(a: Numeral, b: Numeral): number {
  const direction = a.negative ? -1 : 1;
  if (a.negative !== b.negative) return direction;
  if (a.whole.length !== b.whole.length) return direction * (a.whole.length - b.whole.length);
  const [first, second] = [a.whole + a.fraction, b.whole + b.fraction];
  if (first === second) return 0;
  return first > second ? direction : -direction;
}

/** Whether text that failed to parse is digits with separators, whose meaning depends on the country. */
export const hasSeparators = (text: string): boolean => DIGITS_AND_SEPARATORS.test(text) && /\d/.test(text);

/** Why text is not a number that may have decimals. */
export function notANumber(text: string): { problem: string } {
  if (!hasSeparators(text)) return { problem: 'must be a number, such as 1234.5' };
  return { problem: 'must have no commas or other separators, only a decimal point, as in 1234.5' };
}

/** Whether text is a whole number that a JavaScript number would turn into another one. */
export function losesDigits(text: string): boolean {
  if (text.length <= ALWAYS_EXACT_DIGITS || !WHOLE_NUMBER.test(text)) return false;
  const number = Number(text);
  if (!Number.isFinite(number)) return true;
  return String(number) !== text && BigInt(number) !== BigInt(text);
}
