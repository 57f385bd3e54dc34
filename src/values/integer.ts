import { StoredValueError } from './errors.js';
import { hasSeparators, WHOLE_NUMBER } from './numerals.js';
import { checked, tidyParser } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const NOT_WHOLE = 'must be a whole number';
const INPUT = { type: 'number', step: '1' };

function rangeCheck(bits: bigint): (value: number | bigint) => string | undefined {
  const max = 2n ** (bits - 1n) - 1n;
  const min = -max - 1n;
  return (value) => (value < min || value > max ? `must be between ${min} and ${max}` : undefined);
}

const checkInt4 = rangeCheck(32n);
const checkInt8 = rangeCheck(64n);

/** Reads through a bigint, so that no digit is rounded before the range is checked. */
function readWhole(text: string, checkRange: (value: bigint) => string | undefined): Parsed<bigint> {
  if (WHOLE_NUMBER.test(text)) return checked(BigInt(text), checkRange);
  if (!hasSeparators(text)) return { problem: NOT_WHOLE };
  return { problem: `${NOT_WHOLE} with no commas, points or spaces, such as 12345` };
}

export const integerType: ValueType<number> = {
  sqlType: 'integer',
  parse: tidyParser((text) => {
    const parsed = readWhole(text, checkInt4);
    return 'value' in parsed ? { value: Number(parsed.value) } : parsed;
  }),
  format: String,
  check: (value) => (Number.isInteger(value) ? checkInt4(value as number) : NOT_WHOLE),
  fromDatabase(stored) {
    if (typeof stored === 'number') return stored;
    const value = Number(stored);
    if (Number.isSafeInteger(value)) return value;
    throw new StoredValueError(
      `The database holds ${String(stored)}, which an "integer" cannot hold exactly. ` +
        'Declare the property as "bigint" or "decimal".',
    );
  },
  input: INPUT,
};

export const bigintType: ValueType<bigint> = {
  sqlType: 'bigint',
  parse: tidyParser((text) => readWhole(text, checkInt8)),
  format: String,
  check: (value) => (typeof value === 'bigint' ? checkInt8(value) : `${NOT_WHOLE}, given as a bigint`),
  fromDatabase: (stored) => BigInt(stored as bigint | number),
  toJSON: String,
  input: INPUT,
};
