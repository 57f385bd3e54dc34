import fc from 'fast-check';
import { expect, test } from 'vitest';
import { browserAttributes } from '../../src/validation/browser-attributes.js';
import { browserPattern } from '../../src/validation/browser-pattern.js';
import * as v from '../../src/validation/index.js';
import { classWith } from './helpers.js';

const attributesOf = (...decorators: v.ValidatorDecorator[]) =>
  browserAttributes(classWith(...decorators), 'field', 'create');

test("a property's rules give one set of attributes, the tighter limit winning", () => {
  const lengths = [v.ValidateLength({ min: 3, max: 50 }), v.ValidateLength({ min: 5, max: 80 })];
  expect(attributesOf(v.ValidateNonEmpty(), v.ValidateEmail(), ...lengths)).toStrictEqual({
    required: true,
    type: 'email',
    minlength: 5,
    maxlength: 50,
  });
  expect(attributesOf(v.ValidateRange({ min: 0, max: 9n }))).toStrictEqual({ min: 0, max: '9' });
});

test('a rule that might not apply as written gives none', () => {
  const uncertain = [
    v.ValidateNonEmpty({ on: 'update' }),
    v.ValidateUrl({ when: () => true }),
    v.ValidateRange({ min: new Date(0), max: () => new Date() }),
    v.ValidateRegExp(/^a$/i),
  ];
  expect(attributesOf(...uncertain)).toStrictEqual({});
});

test('a custom rule can supply its own', () => {
  const ValidatePin = v.defineValidator({ test: () => undefined, browser: { pattern: '\\d{4}' } });
  expect(attributesOf(ValidatePin())).toEqual({ pattern: '\\d{4}' });
});

test.each([/^[a-z0-9_-]+$/, /\d/, /^a|b$/, /^a\$/, /^.{2}$/u, /^\p{L}+$/u, /^(a)\1$/])(
  'the pattern for %s accepts the same texts in a browser as on the server',
  (pattern) => {
    const attribute = attributesOf(v.ValidateRegExp(pattern)).pattern;
    // This is how the HTML standard says to compile the attribute.
    const inBrowser = new RegExp(`^(?:${attribute})$`, 'v');
    const texts = fc.string({ unit: fc.constantFrom('a', 'b', '1', '-', '$', '😀'), maxLength: 4 });
    const property = fc.property(texts, (text) => {
      expect(inBrowser.test(text)).toBe(pattern.test(text));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  },
);

test.each([/^.{2}$/, /^\S{2}$/, /^a$/m, /[(]/, /[a&&b]/])(
  '%s has no faithful pattern, so gets none',
  (pattern) => {
    expect(browserPattern(pattern)).toBeUndefined();
  },
);
