import { plural } from '../../support/naming.js';
import { escapeHtml, raw, type SafeHtml } from '../../support/safe-html.js';
import { asText } from './markup.js';

let characters: Intl.Segmenter | undefined;

/** At most `length` characters, `ending` included, cut between words where one ends near the limit. */
export function truncate(value: unknown, length = 80, ending = '…'): string {
  const text = asText(value);
  if (text.length <= length) return text;
  const kept: string[] = [];
  // Whole characters as a reader counts them, so that no emoji or accent is split.
  for (const { segment } of (characters ??= new Intl.Segmenter()).segment(text))
    if (kept.push(segment) > length) break;
  if (kept.length <= length) return text;
  const room = Math.max(length - ending.length, 0);
  const space = kept.findLastIndex((character, index) => index <= room && /^\s/.test(character));
  return (
    kept
      .slice(0, space > room / 2 ? space : room)
      .join('')
      .trimEnd() + ending
  );
}

/** The word in the number that `count` calls for, in English. */
export const inflect = (count: number | bigint, word: string, many = plural(word)): string =>
  Number(count) === 1 ? word : many;

/** Plain text as HTML: a blank line starts a paragraph, and a line break is kept. */
export function paragraphs(value: unknown): SafeHtml {
  const blocks = asText(value)
    .replace(/\r\n?/g, '\n')
    .split(/\n\s*\n/)
    .map((block) => block.trim())
    .filter(Boolean);
  return raw(blocks.map((block) => `<p>${escapeHtml(block).replaceAll('\n', '<br>\n')}</p>`).join('\n'));
}
