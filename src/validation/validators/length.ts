import { InvalidArgumentError } from '../../support/errors.js';
import { countCharacters, quantity } from '../../values/characters.js';
import { validatorDecorator } from '../decorator.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';

interface Lengths {
  readonly min?: number;
  readonly max?: number;
  readonly exactly?: number;
}

function measure(value: unknown): { size: number; verb: string; unit: string } | undefined {
  if (typeof value === 'string') return { size: countCharacters(value), verb: 'be', unit: 'character' };
  if (value instanceof Uint8Array) return { size: value.length, verb: 'be', unit: 'byte' };
  if (Array.isArray(value)) return { size: value.length, verb: 'have', unit: 'item' };
  if (value instanceof Set || value instanceof Map) return { size: value.size, verb: 'have', unit: 'item' };
  return undefined;
}

function assertLengths({ min, max, exactly }: Lengths): void {
  const given = [min, max, exactly].filter((length) => length !== undefined);
  const areCounts = given.length > 0 && given.every((length) => Number.isInteger(length) && length >= 0);
  const agree = exactly === undefined ? (min ?? 0) <= (max ?? Infinity) : given.length === 1;
  if (areCounts && agree) return;
  throw new InvalidArgumentError(
    `@ValidateLength was given ${JSON.stringify({ min, max, exactly })}. ` +
      'Give whole numbers from 0: either "exactly", or one or both of "min" and a "max" that is no smaller.',
  );
}

/**
 * Limits the characters of a text, the items of a collection or the bytes of binary data.
 *
 * @example
 * ```ts
 * @ValidateLength({ min: 8, max: 72 })
 * ```
 */
export function ValidateLength<T = object>(options: RuleOptions<T> & Lengths): ValidatorDecorator<T> {
  assertLengths(options);
  const { exactly, min = exactly, max = exactly } = options;
  const test = (value: unknown): string | undefined => {
    const measured = measure(value);
    if (measured === undefined) return 'must be text or a list';
    const { size, verb, unit } = measured;
    const problem = (limit: string, count: number): string =>
      `must ${verb} ${min === max ? 'exactly' : limit} ${quantity(count, unit)}`;
    if (min !== undefined && size < min) return problem('at least', min);
    return max !== undefined && size > max ? problem('at most', max) : undefined;
  };
  return validatorDecorator({ test, browser: { minlength: min, maxlength: max } }, options);
}
