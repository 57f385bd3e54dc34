import { quantity } from './characters.js';
import { ValueTypeError } from './errors.js';
import { compareNumerals, notANumber, type Numeral, readNumeral } from './numerals.js';
import { tidyParser } from './typed-input.js';
import type { Parsed, ValueOptions, ValueType } from './value-type.js';
import { assertWholeOption } from './whole-option.js';

// PostgreSQL's limits for a numeric column with no precision.
const MOST_WHOLE_DIGITS = 131_072;
const MOST_PLACES = 16_383;
const INPUT_LIMIT = 150_000;

const EXACT = /^-?\d+(?:\.\d+)?$/;
// In much of the world "1.500" is fifteen hundred, so its zeros are not dropped to make it fit.
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

function write({ negative, whole, fraction }: Numeral, places: number): string {
  const decimals = fraction.padEnd(places, '0');
  return (negative ? '-' : '') + (whole || '0') + (decimals === '' ? '' : `.${decimals}`);
}

function equals(a: string, b: string): boolean {
  if (a === b) return true;
  if (typeof a !== 'string' || typeof b !== 'string') return false;
  const [first, second] = [readNumeral(a), readNumeral(b)];
  return first !== undefined && second !== undefined && compareNumerals(first, second) === 0;
}

function scaleOf({ precision, scale }: ValueOptions): number | undefined {
  if (precision === undefined) {
    if (scale === undefined) return undefined;
    throw new ValueTypeError(`A decimal with a scale needs a precision, as in { precision: 12, scale: 2 }.`);
  }
  assertWholeOption('precision', precision, 1, 1000);
  assertWholeOption('scale', scale ?? 0, 0, precision);
  return scale ?? 0;
}

function stepOf(scale: number | undefined): string {
  if (scale === undefined) return 'any';
  return scale === 0 ? '1' : `0.${'1'.padStart(scale, '0')}`;
}

export function decimalType(options: ValueOptions): ValueType<string> {
  const scale = scaleOf(options);
  const mostPlaces = scale ?? MOST_PLACES;
  const mostWhole = options.precision === undefined ? MOST_WHOLE_DIGITS : options.precision - mostPlaces;
  const tooPrecise =
    scale === 0 ? 'must be a whole number' : `must have at most ${quantity(mostPlaces, 'decimal place')}`;
  const tooLarge =
    mostWhole === 0
      ? 'must be greater than -1 and less than 1'
      : `must have at most ${quantity(mostWhole, 'digit')} before the decimal point`;

  function checkSize(numeral: Numeral): string | undefined {
    // A column with no scale keeps trailing zeros, so there they count.
    const places = scale === undefined ? numeral.places : numeral.fraction.length;
    if (places > mostPlaces) return tooPrecise;
    return numeral.whole.length > mostWhole ? tooLarge : undefined;
  }

  function read(text: string): Parsed<string> {
    const numeral = readNumeral(text);
    if (numeral === undefined) return notANumber(text);
    const problem = mostPlaces < 3 && MAY_BE_THOUSANDS.test(text) ? tooPrecise : checkSize(numeral);
    return problem === undefined ? { value: write(numeral, scale ?? numeral.places) } : { problem };
  }

  return {
    sqlType: scale === undefined ? 'numeric' : `numeric(${options.precision},${scale})`,
    parse: tidyParser(read, INPUT_LIMIT),
    format(value) {
      const numeral = readNumeral(value);
      return numeral === undefined ? value : write(numeral, scale ?? numeral.places);
    },
    check(value) {
      const numeral = typeof value === 'string' && EXACT.test(value) ? readNumeral(value) : undefined;
      return numeral === undefined ? 'must be a number given as text, such as "12.5"' : checkSize(numeral);
    },
    equals,
    input: { type: 'number', step: stepOf(scale) },
  };
}
