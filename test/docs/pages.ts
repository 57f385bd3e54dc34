import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { CHECKOUT } from '../support/app-folder.js';

export interface Block {
  page: string;
  /** The line of the page on which the code starts. */
  line: number;
  language: string;
  code: string;
}

export const markdownIn = (folder: string) =>
  readdirSync(join(CHECKOUT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

export const PAGES = [...markdownIn('.').filter((name) => name === 'README.md'), ...markdownIn('docs')];

export const read = (file: string) => readFileSync(join(CHECKOUT, file), 'utf8').replaceAll('\r\n', '\n');

export const tokensOf = (text: string) => new MarkdownIt().parse(text, {});

export function blocksOf(page: string, text = read(page)): Block[] {
  return tokensOf(text)
    .filter((token) => token.type === 'fence')
    .map((token) => ({ page, line: token.map![0] + 2, language: token.info.trim(), code: token.content }));
}
