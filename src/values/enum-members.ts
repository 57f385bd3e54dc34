import { checkCharacters } from './characters.js';
import { ValueTypeError } from './errors.js';
import { integerType } from './integer.js';
import type { ValueOptions } from './value-type.js';

export type Choice = string | number;

/** A choice with its name in a TypeScript enum. In a list, a choice is its own name. */
export type Member = readonly [name: string, value: Choice];

/** The members of a list or of a TypeScript enum, in order. */
export function membersOf(values: NonNullable<ValueOptions['values']>): Member[] {
  if (Array.isArray(values)) return values.map((value: Choice) => [String(value), value]);
  const byName = values as Readonly<Record<string, Choice>>;
  // A numeric enum also maps each number back to its name.
  const isReverse = ([key, name]: Member): boolean =>
    typeof name === 'string' && typeof byName[name] === 'number' && String(byName[name]) === key;
  return Object.entries(byName).filter((entry) => !isReverse(entry));
}

const isUsableText = (value: unknown): boolean =>
  typeof value === 'string' && value.trim() !== '' && checkCharacters(value) === undefined;

/** The members of an enum column, which must be all text or all integers. */
export function storableMembersOf({ values }: ValueOptions): Member[] {
  const members = typeof values === 'object' && values !== null ? membersOf(values) : [];
  if (members.length === 0) {
    throw new ValueTypeError(
      `An enum needs its choices. Give a list, as in { values: ['draft', 'public'] }, or a TypeScript enum.`,
    );
  }
  const choices = members.map(([, value]) => value);
  if (!choices.every(isUsableText) && choices.some((value) => integerType.check(value) !== undefined)) {
    throw new ValueTypeError(
      `An enum cannot store the choices ${choices.map((value) => `"${value}"`).join(', ')}. ` +
        'Make them all text that is not blank, or all 32-bit whole numbers.',
    );
  }
  if (new Set(members.map(([name]) => name)).size < members.length) {
    throw new ValueTypeError(`An enum lists a choice twice in ${choices.join(', ')}. Remove the repeat.`);
  }
  return members;
}
