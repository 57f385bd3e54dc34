import { expect, test } from 'vitest';
import { suggest } from '../../src/support/suggest.js';

test.each([
  ['titel', ['title', 'url'], ' Did you mean "title"?'],
  ['Title', ['title', 'url'], ' Did you mean "title"?'],
  ['description', ['title', 'url'], ' Choose from: title, url.'],
  ['title', [], ''],
])('%j among %j gives %j', (wrong, choices, sentence) => {
  expect(suggest(wrong, choices)).toBe(sentence);
});
