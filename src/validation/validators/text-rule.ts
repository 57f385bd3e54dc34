import type { BrowserAttributes, Rule } from '../rule.js';

/** A rule that has one problem: the value is not text that `accepts`. */
export function textRule(
  problem: string,
  accepts: (text: string) => boolean,
  browser?: BrowserAttributes,
): Rule {
  return { test: (value) => (typeof value === 'string' && accepts(value) ? undefined : problem), browser };
}
