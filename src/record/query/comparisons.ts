import { anyOf, escapeLike, type Fragment, NEVER, not, sql } from '../../database/fragments.js';
import { suggest } from '../../support/suggest.js';
import { QueryError } from '../errors.js';
import type { Typed } from '../mapping/mapping.js';
import { NO_MATCH, operandOf } from '../state/keys.js';
import { toParameter } from '../state/stored-values.js';

/** A test of a value, whose operand has already been checked. */
export type Test = (value: Fragment) => Fragment;

type Comparison = (typed: Typed, operand: unknown, label: string) => Test;

const negated =
  (comparison: Comparison): Comparison =>
  (typed, operand, label) => {
    const test = comparison(typed, operand, label);
    return (value) => not(test(value));
  };

export const equalTo: Comparison = (typed, operand, label) => {
  if (operand === null) return (value) => sql`${value} is null`;
  const converted = operandOf(typed, operand, label);
  if (converted === NO_MATCH) return () => NEVER;
  const parameter = sql.val(toParameter(typed.type, converted));
  return (value) => sql`${value} = ${parameter}`;
};

export const among: Comparison = (typed, operand, label) => {
  const list = listOf(operand, label);
  const converted = list.filter((item) => item !== null).map((item) => operandOf(typed, item, label));
  const parameters = converted
    .filter((item) => item !== NO_MATCH)
    .map((item) => toParameter(typed.type, item));
  return (value) => {
    const test = sql`${value} = any(${sql.val(parameters)})`;
    return converted.length === list.length ? test : anyOf([test, sql`${value} is null`]);
  };
};

export function listOf(operand: unknown, label: string): unknown[] {
  if (Array.isArray(operand) || operand instanceof Set) return [...operand];
  throw new QueryError(`The value for ${label} must be an array. Wrap a single value in one.`);
}

const ordered =
  (operator: string): Comparison =>
  (typed, operand, label) => {
    const converted = operand === null ? NO_MATCH : operandOf(typed, operand, label);
    if (converted === NO_MATCH) {
      throw new QueryError(`The value that ${label} is compared with ${typed.operandType.check(operand)}.`);
    }
    const parameter = sql.val(toParameter(typed.type, converted));
    return (value) => sql`${value} ${sql.raw(operator)} ${parameter}`;
  };

const between: Comparison = (typed, operand, label) => {
  const bounds = listOf(operand, label);
  if (bounds.length !== 2) throw new QueryError(`"between" on ${label} takes [lowest, highest].`);
  const [low, high] = [ordered('>=')(typed, bounds[0], label), ordered('<=')(typed, bounds[1], label)];
  return (value) => sql`${low(value)} and ${high(value)}`;
};

const matching =
  (operator: string, patternOf: (text: string) => string): Comparison =>
  ({ typeName }, operand, label) => {
    if (typeof operand !== 'string')
      throw new QueryError(`The text to look for in ${label} must be a string.`);
    // No stored text has a NUL, and the database refuses to be asked.
    if (operand.includes('\0')) return () => NEVER;
    const pattern = patternOf(operand);
    const cast = sql.raw(isText(typeName) ? '' : '::text');
    return (value) => sql`${value}${cast} ${sql.raw(operator)} ${pattern}`;
  };

export const isText = (typeName: string): boolean => typeName === 'string' || typeName === 'text';

/** A backslash at the end has nothing to escape, which the database would refuse. */
function completePattern(pattern: string): string {
  let backslashes = 0;
  while (pattern.at(-1 - backslashes) === '\\') backslashes++;
  return backslashes % 2 === 0 ? pattern : `${pattern}\\`;
}

const COMPARISONS = {
  '=': equalTo,
  '!=': negated(equalTo),
  '<': ordered('<'),
  '<=': ordered('<='),
  '>': ordered('>'),
  '>=': ordered('>='),
  in: among,
  'not in': negated(among),
  between,
  like: matching('like', completePattern),
  ilike: matching('ilike', completePattern),
  'not like': negated(matching('like', completePattern)),
  'not ilike': negated(matching('ilike', completePattern)),
  contains: matching('ilike', (text) => `%${escapeLike(text)}%`),
  startsWith: matching('ilike', (text) => `${escapeLike(text)}%`),
  endsWith: matching('ilike', (text) => `%${escapeLike(text)}`),
};

export type Operator = keyof typeof COMPARISONS;

export function comparisonFor(operator: string): Comparison {
  if (Object.hasOwn(COMPARISONS, operator)) return COMPARISONS[operator as Operator];
  const shown = String(operator).slice(0, 30);
  throw new QueryError(`There is no operator "${shown}".${suggest(shown, Object.keys(COMPARISONS))}`);
}
