import { andThen } from '../../support/and-then.js';
import { isThenable } from '../../support/objects.js';
import { escapeHtml, raw, type SafeHtml, toMarkup } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { FormHelperError } from '../errors.js';

/** `true` gives an attribute with no value; `false`, null and undefined give none. */
export type Attributes = Readonly<Record<string, unknown>>;

const ATTRIBUTE_NAME = /^[a-z@:_][\w.:@-]*$/i;

export function openTag(name: string, attributes: Attributes = {}): SafeHtml {
  let markup = `<${name}`;
  for (const [attribute, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || value === false) continue;
    if (!ATTRIBUTE_NAME.test(attribute))
      throw new FormHelperError(
        `"${attribute}" cannot be the name of an attribute. Use letters, digits and dashes.`,
      );
    markup += value === true ? ` ${attribute}` : ` ${attribute}="${escapeHtml(String(value as string))}"`;
  }
  return raw(`${markup}>`);
}

export function element(name: string, attributes: Attributes, ...content: unknown[]): SafeHtml {
  return raw(`${openTag(name, attributes).toString()}${toMarkup(content)}</${name}>`);
}

export const hiddenInput = (name: string, value: unknown): SafeHtml =>
  openTag('input', { type: 'hidden', name, value });

/** The class names that are given, as one attribute. */
export const classes = (...names: unknown[]): string | undefined =>
  names.filter(Boolean).join(' ') || undefined;

/** Whatever a template can print, as one piece of markup: a promise only if a part of it is one. */
export function joined(content: unknown): Awaitable<SafeHtml> {
  if (isThenable(content)) return andThen(content, joined);
  if (!Array.isArray(content)) return raw(toMarkup(content));
  const parts = content.map(joined);
  const whole = (ready: readonly unknown[]): SafeHtml => raw(toMarkup(ready));
  return parts.some(isThenable) ? Promise.all(parts.map(async (part) => part)).then(whole) : whole(parts);
}
