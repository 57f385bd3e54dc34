import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml, html, raw } from '../../src/support/safe-html.js';

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

test('escaping replaces the five special characters and nothing else', () => {
  const property = fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (text) => {
    expect(escapeHtml(text)).toBe(text.replace(/[&<>"']/g, (special) => ENTITIES[special]));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('html escapes values but not safe HTML, in lists too', () => {
  const markup = html`${'<a>'}${raw('<br>')}${[html`${'&'}`, '&']}${new Error('<')}`;
  expect(markup.toString()).toBe('&lt;a&gt;<br>&amp;&amp;Error: &lt;');
});

test('html prints null and undefined as nothing, but not 0 or false', () => {
  expect(html`${null}${undefined}${0}${false}`.toString()).toBe('0false');
});
