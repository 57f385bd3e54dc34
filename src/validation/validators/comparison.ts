import type { Awaitable } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { compare, isTemporal } from '../compare.js';
import { validatorDecorator } from '../decorator.js';
import { mentionOf } from '../friendly-name.js';
import { isEmpty, type Rule, type RuleContext, type RuleOptions, type ValidatorDecorator } from '../rule.js';
import { sameValue } from '../same-value.js';

/** A property of `T`, or a dotted path that starts at one. Any text where `T` is not known. */
type PathOf<T> = [keyof T] extends [never] ? string : (keyof T & string) | `${keyof T & string}.${string}`;

interface OrderOptions<T> extends RuleOptions<T> {
  /** Whether equal values pass. */
  readonly orEqual?: boolean;
}

function readPath(path: string, context: RuleContext): Awaitable<unknown> {
  if (!path.includes('.')) return context.read(path);
  const step = (owner: Awaitable<unknown>, key: string): Awaitable<unknown> =>
    andThen(owner, (ready) => (ready as Record<string, unknown> | null | undefined)?.[key]);
  return path.split('.').reduce(step, context.target);
}

/** A rule on two properties. `relate` gives the problem up to the other's name, as in "must match". */
function comparison(path: string, relate: (value: unknown, other: unknown) => string | undefined): Rule {
  return {
    runsOnEmpty: true,
    test: (value, context) =>
      andThen(readPath(path, context), (other) => {
        const problem = relate(value, other);
        return problem === undefined ? undefined : `${problem} ${mentionOf(context.target, path)}`;
      }),
  };
}

/**
 * Requires the same value as another property has. Put it on the property that confirms.
 *
 * @example
 * ```ts
 * @ValidateSameAs('password') passwordConfirmation?: string;
 * ```
 */
export function ValidateSameAs<T = object>(
  other: NoInfer<PathOf<T>>,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  const rule = comparison(other, (a, b) =>
    (isEmpty(a) && isEmpty(b)) || sameValue(a, b) ? undefined : 'must match',
  );
  return validatorDecorator({ ...rule, browser: { 'data-same-as': other } }, options);
}

/**
 * Requires a value that differs from another property's. An empty value passes.
 *
 * @example
 * ```ts
 * username = '';
 * @ValidateNotSameAs('username') password = '';
 * ```
 */
export function ValidateNotSameAs<T = object>(
  other: NoInfer<PathOf<T>>,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  const rule = comparison(other, (a, b) => (!isEmpty(a) && sameValue(a, b) ? 'must differ from' : undefined));
  return validatorDecorator(rule, options);
}

const GREATER = { sign: 1, strict: ['greater than', 'after'], orEqual: ['at least', 'no earlier than'] };
const LESSER = { sign: -1, strict: ['less than', 'before'], orEqual: ['at most', 'no later than'] };

function ordering(path: string, direction: typeof GREATER, orEqual = false): Rule {
  const [forNumbers, forTimes] = orEqual ? direction.orEqual : direction.strict;
  return comparison(path, (value, other) => {
    if (isEmpty(value) || isEmpty(other)) return undefined;
    const sign = Math.sign(compare(value, other) ?? NaN);
    if (sign === direction.sign || (orEqual && sign === 0)) return undefined;
    return `must be ${isTemporal(value) && isTemporal(other) ? forTimes : forNumbers}`;
  });
}

/**
 * Requires a number, date or time above another property's. Passes if either is empty.
 *
 * @example
 * ```ts
 * startsOn = '';
 * @ValidateIsGreater('startsOn', { orEqual: true }) endsOn = '';
 * ```
 */
export function ValidateIsGreater<T = object>(
  other: NoInfer<PathOf<T>>,
  options?: OrderOptions<T>,
): ValidatorDecorator<T> {
  return validatorDecorator(ordering(other, GREATER, options?.orEqual), options);
}

/**
 * Requires a number, date or time below another property's. Passes if either is empty.
 *
 * @example
 * ```ts
 * price = 10;
 * @ValidateIsLesser('price') discount = 0;
 * ```
 */
export function ValidateIsLesser<T = object>(
  other: NoInfer<PathOf<T>>,
  options?: OrderOptions<T>,
): ValidatorDecorator<T> {
  return validatorDecorator(ordering(other, LESSER, options?.orEqual), options);
}
