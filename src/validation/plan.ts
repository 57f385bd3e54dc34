import { getOrCreate } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import {
  byOrder,
  type Declarations,
  declarationsOf,
  type DeclaredRule,
  type RecordCheck,
} from './declarations.js';
import type { Rule } from './rule.js';

/** One rule on one property. */
export interface RuleStep extends DeclaredRule {
  readonly property: string;
  /** Whether the rule follows from a column, rather than being declared. */
  readonly implied: boolean;
}

export type Step = RuleStep | RecordCheck;

type Implied = ReadonlyMap<string, Rule>;

const NOTHING_IMPLIED: Implied = new Map();
const plans = new WeakMap<Declarations, WeakMap<Implied, readonly Step[]>>();

function compile({ rules, checks }: Declarations, implied: Implied): Step[] {
  const steps: RuleStep[] = [];
  for (const property of new Set([...implied.keys(), ...rules.keys()])) {
    const declared = rules.get(property) ?? [];
    steps.push(...declared.map(({ rule, options }) => ({ property, rule, options, implied: false })));
    const rule = implied.get(property);
    if (rule === undefined) continue;
    // It must see what the declared rules found, so it takes the order of the last of them.
    steps.push({ property, rule, options: { order: declared.at(-1)?.options.order }, implied: true });
  }
  steps.sort(byOrder);
  return [...steps.filter((step) => !step.rule.last), ...checks, ...steps.filter((step) => step.rule.last)];
}

/** All that validating a class takes, in order. Compiled once for each class and map of implied rules. */
export function planOf(type: AbstractClass, implied: Implied = NOTHING_IMPLIED): readonly Step[] {
  const declarations = declarationsOf(type);
  const byImplied = getOrCreate(plans, declarations, () => new WeakMap());
  return getOrCreate(byImplied, implied, () => compile(declarations, implied));
}
