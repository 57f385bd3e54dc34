import type { AbstractClass } from '../support/types.js';
import { rulesOf } from './declarations.js';
import type { BrowserAttributes, ValidationPhase } from './rule.js';

/** Of two values for one attribute, the one that refuses more; else the first. */
function tighter(name: string, first: unknown, second: unknown): unknown {
  if (typeof first !== 'number' || typeof second !== 'number') return first ?? second;
  return name.startsWith('min') ? Math.max(first, second) : Math.min(first, second);
}

/**
 * The attributes that a property's rules imply. A rule with `when` gives none, since it may not apply.
 * On a checkbox `required` means "ticked", so it belongs there only beside `type: 'checkbox'`.
 */
export function browserAttributes(
  type: AbstractClass,
  property: string,
  phase: ValidationPhase,
): BrowserAttributes {
  const attributes: Record<string, unknown> = {};
  for (const { rule, options } of rulesOf(type).get(property) ?? []) {
    if (options.when !== undefined || (options.on ?? phase) !== phase) continue;
    for (const [name, value] of Object.entries(rule.browser ?? {})) {
      if (value !== undefined) attributes[name] = tighter(name, attributes[name], value);
    }
  }
  return attributes as BrowserAttributes;
}
