import { losesDigits, notANumber } from './numerals.js';
import { tidyParser } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const FLOAT = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

function read(text: string): Parsed<number> {
  const digits = FLOAT.exec(text)?.[1];
  if (digits === undefined) return notANumber(text);
  const value = Number(text);
  if (!Number.isFinite(value)) return { problem: 'is too large a number' };
  if (value === 0 && /[1-9]/.test(digits)) return { problem: 'is too close to zero' };
  if (losesDigits(text)) return { problem: 'has more digits than can be kept exactly' };
  // Adding zero turns -0 into 0.
  return { value: value + 0 };
}

export const floatType: ValueType<number> = {
  sqlType: 'double precision',
  parse: tidyParser(read),
  format: String,
  check: (value) => (Number.isFinite(value) ? undefined : 'must be a number'),
  input: { type: 'number', step: 'any' },
};
