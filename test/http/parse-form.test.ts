import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFields, parseForm } from '../../src/http/bodies/parse-form.js';
import { resolveSettings } from '../../src/http/web-settings.js';

const pieces = [
  'a',
  'b',
  'é',
  '=',
  '&',
  '+',
  '?',
  '%',
  '%2',
  '%26',
  '%3D',
  '%2B',
  '%25',
  '%C3%A9',
  '__proto__',
];
const textOf = (choices: string[]) => fc.array(fc.constantFrom(...choices)).map((parts) => parts.join(''));
const runs = { seed: 8, numRuns: 2000 };

function standard(text: string) {
  const parameters = new URLSearchParams(text);
  return [...new Set(parameters.keys())].map((name) => [name, parameters.getAll(name)]).sort();
}

const listed = (fields: object) =>
  Object.entries(fields)
    .map(([name, value]) => [name, [value].flat()])
    .sort();

test('a query string is read as URLSearchParams reads it', () => {
  const texts = textOf([...pieces, '%FF', '%C3']);
  fc.assert(
    fc.property(texts, (text) => void expect(listed(parseFields(text))).toEqual(standard(text))),
    runs,
  );
});

test('so is a form, where a stray percent sign stands for itself', () => {
  const { limits } = resolveSettings({});
  // Neither hexadecimal letters nor bare non-ASCII, which could turn a stray sign into a broken character.
  const texts = textOf(pieces.filter((piece) => !['a', 'b', 'é'].includes(piece)).concat('x'));
  fc.assert(
    fc.property(texts, (text) => void expect(listed(parseForm(text, limits))).toEqual(standard(text))),
    runs,
  );
});
