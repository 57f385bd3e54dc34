import { assertInstanceMember, declareOn } from '../declarations.js';
import { assertPhase, validatorDecorator } from '../decorator.js';
import type { ErrorList } from '../error-list.js';
import type { Rule, RuleOptions, ValidatorDecorator } from '../rule.js';

type RuleOrTest<Value, Target> = Rule<Value, Target> | Rule<Value, Target>['test'];

type SelfCheck = (errors: ErrorList) => void | Promise<void>;

/**
 * Checks a property with a function or a {@link Rule} of your own. Empty values pass untested.
 *
 * @example
 * ```ts
 * @Validate((seats: number) => (seats % 2 === 0 ? undefined : 'must be even'))
 * ```
 */
export function Validate<Value = unknown, T = object>(
  rule: RuleOrTest<Value, T>,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  return validatorDecorator((typeof rule === 'function' ? { test: rule } : rule) as Rule, options);
}

/**
 * Makes a validator that is used like the built-in ones, and takes the same options.
 *
 * @example
 * const ValidateEven = defineValidator((value: number) => (value % 2 === 0 ? undefined : 'must be even'));
 */
export function defineValidator<Value = unknown>(
  rule: RuleOrTest<Value, object>,
): <T = object>(options?: RuleOptions<T>) => ValidatorDecorator<T> {
  return (options) => Validate(rule as Rule<Value, unknown>, options);
}

/**
 * Marks a method that checks the whole object, after the rules of its properties.
 *
 * @example
 * ```ts
 * @ValidateSelf() checkSeats(errors: ErrorList) {
 *   if (this.adults + this.children > 4) errors.add(null, 'A room sleeps at most four');
 * }
 * ```
 */
export function ValidateSelf<T = object>(
  options: Omit<RuleOptions<T>, 'message'> = {},
): (prototype: T, method: string, descriptor?: { readonly value?: SelfCheck }) => void {
  assertPhase(options);
  return (prototype, method) => {
    assertInstanceMember(prototype, method);
    declareOn(prototype).checks.set(method, {
      // Looked up on the object, so that a subclass's override is the one that runs.
      run: (target, errors) => (Reflect.get(target, method) as SelfCheck).call(target, errors),
      options: options as RuleOptions,
    });
  };
}
