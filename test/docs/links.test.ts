import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/app-folder.js';
import { PAGES, read, tokensOf } from './pages.js';

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const headings = tokensOf(read(page)).filter((_, index, all) => all[index - 1]?.type === 'heading_open');
  return headings.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(page: string, text = read(page)) {
  const inline = tokensOf(text).flatMap((token) => token.children ?? []);
  const targets = inline.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []).map(String);
  return targets.filter((target) => {
    if (/^[a-z]+:/.test(target)) return false;
    const [path, anchor] = target.split('#');
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(join(CHECKOUT, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
}

test('every relative link and anchor resolves', () => {
  expect(PAGES.flatMap((page) => brokenLinks(page).map((target) => `${page}: ${target}`))).toEqual([]);
});

test('a missing page or heading is found', () => {
  const text = '[a](models.md#keys) [b](models.md#locks) [c](modles.md) [d](#nowhere)';

  expect(brokenLinks('docs/views.md', text)).toEqual(['models.md#locks', 'modles.md', '#nowhere']);
});
