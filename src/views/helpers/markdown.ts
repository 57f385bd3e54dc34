import { raw, type SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { asText, safeUrl } from './markup.js';

type Markdown = (text: unknown) => SafeHtml;

let loaded: Markdown | undefined;

/** The function that renders a user's Markdown. The library is loaded by the first template that needs it. */
export const markdownHelper = (): Awaitable<Markdown> => loaded ?? load();

async function load(): Promise<Markdown> {
  const { default: MarkdownIt } = await import('markdown-it');
  const parser = new MarkdownIt({ html: false, linkify: true });
  parser.validateLink = (url) => url === '#' || safeUrl(url) !== '#';
  return (loaded = (text) => raw(parser.render(asText(text))));
}
