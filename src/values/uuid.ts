import { checked, tidyParser } from './typed-input.js';
import type { ValueType } from './value-type.js';

const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;

function check(value: unknown): string | undefined {
  if (typeof value === 'string' && UUID.test(value)) return undefined;
  return 'must be a UUID, such as 123e4567-e89b-12d3-a456-426614174000';
}

export const uuidType: ValueType<string> = {
  sqlType: 'uuid',
  parse: tidyParser((text) => checked(text.toLowerCase(), check)),
  format: (value) => value,
  check,
  equals: (a, b) => typeof a === 'string' && typeof b === 'string' && a.toLowerCase() === b.toLowerCase(),
  input: { type: 'text' },
};
