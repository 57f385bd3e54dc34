import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFields, parseForm } from '../../src/http/bodies/parse-form.js';
import { resolveSettings } from '../../src/http/web-settings.js';

const pieces = 'x = & + ? % %2 %26 %3D %2B %25 %C3%A9 __proto__'.split(' ');
const textOf = (choices: string[]) => fc.array(fc.constantFrom(...choices)).map((parts) => parts.join(''));
const runs = { seed: 8, numRuns: 2000 };

function standard(text: string) {
  const parameters = new URLSearchParams(text);
  return new Map([...parameters.keys()].map((name) => [name, parameters.getAll(name)]));
}

const listed = (fields: object) =>
  new Map(Object.entries(fields).map(([name, value]) => [name, [value].flat()]));

test('a query string is read as URLSearchParams reads it', () => {
  const texts = textOf([...pieces, 'a', '%FF', '%C3']);
  fc.assert(
    fc.property(texts, (text) => {
      expect(listed(parseFields(text))).toEqual(standard(text));
    }),
    runs,
  );
});

test('so is a form, where a stray percent sign stands for itself', () => {
  const { limits } = resolveSettings({});
  const texts = textOf(pieces);
  fc.assert(
    fc.property(texts, (text) => {
      expect(listed(parseForm(text, limits))).toEqual(standard(text));
    }),
    runs,
  );
});
