import { expect, test } from 'vitest';
import {
  camelCase,
  humanize,
  kebabCase,
  pascalCase,
  plural,
  singular,
  snakeCase,
} from '../../src/support/naming.js';

test.each(['blogPost', 'BlogPost', 'blog_post', 'blog-post', 'BLOG_POST', ' blog post '])(
  '%j converts to every case',
  (name) => {
    const cases = [snakeCase, kebabCase, pascalCase, camelCase, humanize].map((convert) => convert(name));
    expect(cases).toEqual(['blog_post', 'blog-post', 'BlogPost', 'blogPost', 'Blog post']);
  },
);

test.each([
  ['HTTPLog2Entry', 'http_log2_entry'],
  ['userID', 'user_id'],
  ['größeÄnderung', 'größe_änderung'],
  ['名前', '名前'],
])('%s keeps its acronyms, digits and letters', (name, expected) => {
  expect(snakeCase(name)).toBe(expected);
});

test.each([
  ['Category', 'Categories'],
  ['SalesPerson', 'SalesPeople'],
  ['order_status', 'order_statuses'],
  ['sheep', 'sheep'],
])('%s is inflected by its last word', (one, many) => {
  expect([plural(one), singular(many)]).toEqual([many, one]);
});
