import { ValueTypeError } from './errors.js';

/** Throws unless an option of a value type is a whole number from `min` to `max`. */
export function assertWholeOption(option: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new ValueTypeError(`The option "${option}" is ${value}. Give a whole number from ${min} to ${max}.`);
}
