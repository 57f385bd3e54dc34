import { InvalidArgumentError } from '../../support/errors.js';
import { escapeHtml, raw, type SafeHtml } from '../../support/safe-html.js';
import { toJson } from '../../support/to-json.js';

export type Attributes = Readonly<Record<string, unknown>>;

const SAFE_SCHEMES = new Set(['http', 'https', 'mailto', 'tel', 'sms', 'ftp']);
const URL_ATTRIBUTES = new Set(['href', 'src', 'action', 'formaction']);
const ATTRIBUTE_NAME = /^[A-Za-z_:@][\w:.@-]*$/;

/** A value as text, with nothing for null and undefined. */
// oxlint-disable-next-line typescript/no-base-to-string -- an object prints as its own toString decides
export const asText = (value: unknown): string => String(value ?? '');

/** `url` if it is relative or has a harmless scheme, else `#`. */
export function safeUrl(url: unknown): string {
  // Browsers skip these characters, which could hide a scheme.
  const text = asText(url)
    .replace(/\p{Cc}/gu, '')
    .trim();
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(text)?.[1];
  return scheme === undefined || SAFE_SCHEMES.has(scheme.toLowerCase()) ? text : '#';
}

/** Attributes, each after a space. `true` gives the bare name; `false`, null and undefined give nothing. */
export function attributes(values: Attributes): SafeHtml {
  let markup = '';
  for (const [name, value] of Object.entries(values)) {
    if (!ATTRIBUTE_NAME.test(name)) {
      throw new InvalidArgumentError(
        `${JSON.stringify(name.slice(0, 100))} cannot be the name of an attribute.`,
      );
    }
    // ARIA spells its flags out.
    const isFlag = typeof value === 'boolean' && !name.startsWith('aria-');
    if (value === null || value === undefined || (isFlag && !value)) continue;
    markup += isFlag ? ` ${name}` : ` ${name}="${escapeHtml(attributeText(name, value))}"`;
  }
  return raw(markup);
}

function attributeText(name: string, value: unknown): string {
  if (URL_ATTRIBUTES.has(name.toLowerCase())) return safeUrl(value);
  return Array.isArray(value) ? value.filter(Boolean).join(' ') : asText(value);
}

/** JSON that cannot end the script tag that it is printed in. */
export function scriptJson(value: unknown): SafeHtml {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return raw(toJson(value).replace(/[<>&'\u2028\u2029]/g, escape));
}
