/**
 * Markup that is known to be safe, which `<%= %>` prints as it is. Make one with `html` or `raw`.
 *
 * @example
 * ```ts
 * const badge: SafeHtml = html`<b>${user.name}</b>`;
 * ```
 */
export class SafeHtml {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

const SPECIAL = /["&'<>]/;

function entityOf(code: number): string | undefined {
  if (code > 62) return undefined;
  if (code === 38) return '&amp;';
  if (code === 60) return '&lt;';
  if (code === 62) return '&gt;';
  if (code === 34) return '&quot;';
  return code === 39 ? '&#39;' : undefined;
}

/** Makes text safe inside an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  // Scanning is about twice as fast as a replacing regular expression, and most text needs no change.
  if (!SPECIAL.test(text)) return text;
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const entity = entityOf(text.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

/** The markup for any value: nothing for null and undefined, safe HTML as it is, all else escaped. */
export function toMarkup(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (value === null || value === undefined) return '';
  if (value instanceof SafeHtml) return value.toString();
  if (Array.isArray(value)) return value.map(toMarkup).join('');
  // oxlint-disable-next-line typescript/no-base-to-string -- an object prints as its own toString decides
  return escapeHtml(String(value));
}

/**
 * Builds safe HTML, escaping every value that is not safe HTML already.
 *
 * @example html`<b>${user.name}</b>`
 */
export function html(parts: TemplateStringsArray, ...values: unknown[]): SafeHtml {
  return new SafeHtml(parts.reduce((markup, part, index) => markup + toMarkup(values[index - 1]) + part));
}

/**
 * Vouches for markup, so that it is printed without escaping. Never give it a user's text.
 *
 * @example
 * ```ts
 * const rule = raw('<hr>');
 * ```
 */
export function raw(markup: string): SafeHtml {
  return new SafeHtml(markup);
}
