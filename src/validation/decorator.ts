import { InvalidArgumentError } from '../support/errors.js';
import { getOrCreate } from '../support/objects.js';
import { assertInstanceMember, declareOn } from './declarations.js';
import type { Rule, RuleOptions, ValidatorDecorator } from './rule.js';

let created = 0;

/** Throws for a phase that does not exist, whose rule would silently never run. */
export function assertPhase({ on }: Pick<RuleOptions, 'on'>): void {
  if (on === undefined || on === 'create' || on === 'update') return;
  throw new InvalidArgumentError(`A validator's option "on" is "${String(on)}". Give "create" or "update".`);
}

/** Makes the decorator that attaches `rule` to a property. */
export function validatorDecorator<Target = object>(
  rule: Rule,
  options: RuleOptions<Target> = {},
): ValidatorDecorator<Target> {
  assertPhase(options);
  // Decorators are applied last to first, but they are created in the order written.
  const position = created++;
  return (prototype, property) => {
    assertInstanceMember(prototype, property);
    const rules = getOrCreate(declareOn(prototype).rules, property, () => []);
    rules.push({ rule, options: options as RuleOptions, position });
  };
}
