import { tidyParser } from './typed-input.js';
import type { ValueType } from './value-type.js';

const TRUE = new Set(['true', 'on', 'yes', '1']);
const FALSE = new Set(['false', 'off', 'no', '0']);

export const booleanType: ValueType<boolean> = {
  sqlType: 'boolean',
  parse: tidyParser<boolean>((text) => {
    const word = text.toLowerCase();
    return TRUE.has(word) || FALSE.has(word) ? { value: TRUE.has(word) } : { problem: 'must be yes or no' };
  }),
  format: String,
  check: (value) => (typeof value === 'boolean' ? undefined : 'must be true or false'),
  input: { type: 'checkbox' },
};
