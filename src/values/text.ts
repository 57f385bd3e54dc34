import { checkCharacters, countCharacters, quantity } from './characters.js';
import { checked, LONG_INPUT_LIMIT, tooLong } from './typed-input.js';
import type { ValueOptions, ValueType } from './value-type.js';
import { assertWholeOption } from './whole-option.js';

const LONGEST_VARCHAR = 10_485_760;

const checkText = (value: unknown): string | undefined =>
  typeof value === 'string' ? checkCharacters(value) : 'must be text';

function exceeds(text: string, length: number): boolean {
  if (text.length <= length) return false;
  // A character takes at most two UTF-16 units, so a far longer text needs no counting.
  return text.length > length * 2 || countCharacters(text) > length;
}

export function stringType({ length = 255 }: ValueOptions): ValueType<string> {
  assertWholeOption('length', length, 1, LONGEST_VARCHAR);
  const overlong = `must be at most ${quantity(length, 'character')}`;
  const check = (value: unknown): string | undefined =>
    typeof value === 'string' && exceeds(value, length) ? overlong : checkText(value);

  return {
    sqlType: `varchar(${length})`,
    parse: (text) => checked(text, check),
    format: (value) => value,
    check,
    input: { type: 'text', maxlength: length },
  };
}

export const textType: ValueType<string> = {
  sqlType: 'text',
  parse(text) {
    if (text.length > LONG_INPUT_LIMIT) return tooLong(LONG_INPUT_LIMIT);
    return checked(text.replaceAll('\r\n', '\n'), checkText);
  },
  format: (value) => value,
  check: checkText,
};
