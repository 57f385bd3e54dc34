import { type NamedType, showValue, withPlainLineEnds } from '../../values/typed-value.js';
import type { Parsed } from '../../values/value-type.js';
import { readOne } from './bind-value.js';
import type { Binding } from './binding.js';
import { type Input, isBlank, type Sent } from './input.js';

/** One value of a list, and the input that it is part of. */
export interface Item {
  readonly input: Input;
  readonly sent: Sent | undefined;
}

export const textOf = ({ input, sent }: Item): string =>
  sent === undefined ? JSON.stringify(input.json?.value ?? '') : String(sent ?? '');

export const isFilled = ({ sent }: Item): boolean => sent === undefined || !isBlank(sent);

/** `sent` is undefined for an object or a list. */
export function itemsIn(input: Input): Item[] {
  if (input.values.length === 0) return [{ input, sent: undefined }];
  return input.values.map((sent) => ({ input, sent }));
}

/** Gives a function that reads an item, as the value that it had before if its text is untouched. */
export function itemReader(
  binding: Binding,
  named: NamedType,
  before: Iterable<unknown>,
): (item: Item) => Parsed<unknown> {
  const shown = new Map<unknown, unknown>();
  for (const value of before)
    shown.set(withPlainLineEnds(showValue(named, value, binding.context.locale)), value);
  return ({ input, sent }) => {
    const text = typeof sent === 'string' && !input.json ? withPlainLineEnds(sent) : undefined;
    if (shown.has(text)) return { value: shown.get(text) };
    if (sent === undefined && !(named.typeName === 'json' && input.json))
      return { problem: 'must be a single value' };
    if (sent !== undefined && isBlank(sent)) return { problem: 'is required' };
    return readOne(binding, named, input, sent ?? null);
  };
}
