import { InvalidArgumentError } from '../../support/errors.js';
import { membersOf } from '../../values/enum-members.js';
import type { ValueOptions } from '../../values/value-type.js';
import { validatorDecorator } from '../decorator.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';
import { sameValue } from '../same-value.js';

/**
 * Requires one of `values`, a list or a TypeScript enum. Of an array, every item must be one.
 *
 * @example
 * ```ts
 * @ValidateSet(['S', 'M', 'L']) size = 'M';
 * ```
 */
export function ValidateSet<T = object>(
  values: NonNullable<ValueOptions['values']>,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  const members = membersOf(values);
  if (members.length === 0) {
    throw new InvalidArgumentError('@ValidateSet was given no values, so nothing could pass. List some.');
  }
  const allowed = new Set<unknown>(members.map(([, value]) => value));
  const shown = members.map(([name, value]) => (typeof value === 'number' ? name : value));
  const test = (value: unknown): string | undefined =>
    [value].flat().every((item) => allowed.has(item)) ? undefined : `must be one of: ${shown.join(', ')}`;
  return validatorDecorator({ test }, options);
}

/**
 * Refuses one value, such as a reserved name.
 *
 * @example
 * ```ts
 * @ValidateNotSameValue('admin') username = '';
 * ```
 */
export function ValidateNotSameValue<T = object>(
  refused: string | number | bigint | boolean | Date,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  const problem = `must not be "${refused instanceof Date ? refused.toISOString() : refused}"`;
  const test = (value: unknown): string | undefined => (sameValue(value, refused) ? problem : undefined);
  return validatorDecorator({ test, runsOnEmpty: true }, options);
}
