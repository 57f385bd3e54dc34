import { getOrCreate } from '../../support/objects.js';
import type { Awaitable } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { classOf } from '../class-of.js';
import { rulesOf } from '../declarations.js';
import { validatorDecorator } from '../decorator.js';
import { mentionOf } from '../friendly-name.js';
import { oneOf } from '../one-of.js';
import type { Rule, RuleContext, RuleOptions, ValidatorDecorator } from '../rule.js';

function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length === 0;
  if (value instanceof Set || value instanceof Map) return value.size === 0;
  return value === undefined || value === null;
}

const nonEmpty: Rule = {
  runsOnEmpty: true,
  test: (value) => (isBlank(value) ? 'is required' : undefined),
  browser: { required: true },
};

/**
 * Requires a value. Blank text and empty lists fail; 0 and false pass.
 *
 * @example
 * ```ts
 * @ValidateNonEmpty() title = '';
 * ```
 */
export function ValidateNonEmpty<T = object>(options?: RuleOptions<T>): ValidatorDecorator<T> {
  return validatorDecorator(nonEmpty, options);
}

const collectionNotEmpty: Rule = {
  runsOnEmpty: true,
  test: (value) => (isBlank(value) ? 'must have at least one item' : undefined),
};

/**
 * Requires at least one item in an array, set, map or relation.
 *
 * @example
 * ```ts
 * @ValidateCollectionNotEmpty() toppings: string[] = [];
 * ```
 */
export function ValidateCollectionNotEmpty<T = object>(options?: RuleOptions<T>): ValidatorDecorator<T> {
  return validatorDecorator(collectionNotEmpty, options);
}

const accepted: Rule = {
  runsOnEmpty: true,
  test: (value) => (value === true ? undefined : 'must be accepted'),
  browser: { type: 'checkbox', required: true },
};

/**
 * Requires `true`: a box that must be ticked.
 *
 * @example
 * ```ts
 * @ValidateAccepted({ message: 'Accept the terms to go on' }) terms = false;
 * ```
 */
export function ValidateAccepted<T = object>(options?: RuleOptions<T>): ValidatorDecorator<T> {
  return validatorDecorator(accepted, options);
}

function allBlank([first, ...rest]: string[], context: RuleContext): Awaitable<boolean> {
  if (first === undefined) return true;
  return andThen(context.read(first), (value) => isBlank(value) && allBlank(rest, context));
}

/** The properties of a group are those that share its rule. */
const groupRules = new Map<string, Rule>();

function groupRule(): Rule {
  const rule: Rule = {
    runsOnEmpty: true,
    test(value, context) {
      if (!isBlank(value)) return undefined;
      const { target, property } = context;
      const others = [...rulesOf(classOf(target))]
        .filter(([name, declared]) => name !== property && declared.some((each) => each.rule === rule))
        .map(([name]) => name);
      if (others.length === 0) return 'is required';
      const problem = `is required unless ${oneOf(others.map((name) => mentionOf(target, name)))} is given`;
      return andThen(allBlank(others, context), (blank) => (blank ? problem : undefined));
    },
  };
  return rule;
}

/**
 * Requires a value in at least one of the properties that name the same `group`.
 *
 * @example
 * ```ts
 * @ValidateGroupNotEmpty('contact') email = '';
 * @ValidateGroupNotEmpty('contact') phone = '';
 * ```
 */
export function ValidateGroupNotEmpty<T = object>(
  group: string,
  options?: RuleOptions<T>,
): ValidatorDecorator<T> {
  return validatorDecorator(getOrCreate(groupRules, group, groupRule), options);
}
