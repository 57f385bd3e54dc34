import type { ValueType } from '../../values/value-type.js';

export const isNothing = (value: unknown): value is null | undefined => value === null || value === undefined;

/** The field value for what the driver read. */
export function fromStored(type: ValueType, stored: unknown): unknown {
  return isNothing(stored) || !type.fromDatabase ? stored : type.fromDatabase(stored);
}

/** The statement parameter for a field value. */
export function toParameter(type: ValueType, value: unknown): unknown {
  if (isNothing(value)) return null;
  return type.toDatabase ? type.toDatabase(value) : value;
}

/** Whether a field value is the one that is stored. */
export function isStored(type: ValueType, stored: unknown, value: unknown): boolean {
  if (isNothing(stored) || isNothing(value)) return isNothing(stored) && isNothing(value);
  const before = fromStored(type, stored);
  if (before === value) return true;
  return type.equals !== undefined && type.check(value) === undefined && type.equals(before, value);
}
