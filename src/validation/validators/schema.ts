import type { StandardSchemaV1 } from '@standard-schema/spec';
import { InvalidArgumentError } from '../../support/errors.js';
import type { AbstractClass } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { declareOn, type RecordCheck } from '../declarations.js';
import { validatorDecorator } from '../decorator.js';
import { messageFor } from '../friendly-name.js';
import type { Rule, RuleOptions } from '../rule.js';

type Issue = StandardSchemaV1.Issue;

// A long list with every item wrong would otherwise give a message for each.
const MOST_ISSUES = 20;

const issuesOf = (result: StandardSchemaV1.Result<unknown>): Issue[] =>
  result.issues?.slice(0, MOST_ISSUES) ?? [];

const pathOf = (issue: Issue): string[] =>
  (issue.path ?? []).map((segment) => String(typeof segment === 'object' ? segment.key : segment));

const locate = (issue: Issue, path: string[]): string =>
  path.length === 0 ? issue.message : `${issue.message} (at ${path.join('.')})`;

function propertyRule(schema: StandardSchemaV1): Rule {
  return {
    // The schema itself says whether a value is optional.
    runsOnEmpty: true,
    test: (value) =>
      andThen(schema['~standard'].validate(value), (result) => {
        if (result.issues === undefined) return undefined;
        const details = issuesOf(result).map((issue) => locate(issue, pathOf(issue)));
        return `is not valid: ${details.join('; ')}`;
      }),
  };
}

function recordCheck(schema: StandardSchemaV1, options: RuleOptions): RecordCheck {
  return {
    options,
    run: (target, errors) =>
      andThen(schema['~standard'].validate(target), (result) => {
        for (const issue of issuesOf(result)) {
          const [property = null, ...rest] = pathOf(issue);
          const own =
            property === null
              ? issue.message
              : messageFor(target, property, `is not valid: ${locate(issue, rest)}`);
          errors.add(property, options.message ?? own);
        }
      }),
  };
}

/**
 * Checks a property, or on a class the whole object, with a Standard Schema such as zod's or valibot's.
 * Only the verdict is used: the schema's transforms and defaults change nothing.
 *
 * @example
 * ```ts
 * @ValidateWith(z.object({ theme: z.enum(['light', 'dark']) })) settings!: Settings;
 * ```
 */
export function ValidateWith(
  schema: StandardSchemaV1,
  options: RuleOptions = {},
): (target: object, property?: string) => void {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw new InvalidArgumentError(
      '@ValidateWith takes a Standard Schema, such as one made with zod. For a function, use @Validate.',
    );
  }
  const decorateProperty = validatorDecorator(propertyRule(schema), options);
  return (target, property) => {
    if (property !== undefined || typeof target !== 'function') return decorateProperty(target, property!);
    const prototype = (target as AbstractClass).prototype as object;
    declareOn(prototype).checks.set(Symbol('schema'), recordCheck(schema, options));
  };
}
