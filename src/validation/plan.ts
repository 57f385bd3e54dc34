import { getOrCreate } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import {
  byOrder,
  type Declarations,
  declarationsOf,
  type DeclaredRule,
  type RecordCheck,
} from './declarations.js';

/** One rule on one property. */
export interface RuleStep extends DeclaredRule {
  readonly property: string;
}

export type Step = RuleStep | RecordCheck;

const plans = new WeakMap<Declarations, readonly Step[]>();

function compile({ rules, checks }: Declarations): Step[] {
  const steps = [...rules]
    .flatMap(([property, declared]) => declared.map(({ rule, options }) => ({ property, rule, options })))
    .sort(byOrder);
  return [...steps.filter((step) => !step.rule.last), ...checks, ...steps.filter((step) => step.rule.last)];
}

/** All that validating a class takes, in order. Compiled once for each class. */
export function planOf(type: AbstractClass): readonly Step[] {
  const declarations = declarationsOf(type);
  return getOrCreate(plans, declarations, () => compile(declarations));
}
