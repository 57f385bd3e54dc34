import { BadRequestError } from '../errors.js';
import type { Fields } from '../request-context.js';
import type { Limits } from '../web-settings.js';
import { transcodeForm } from './charsets.js';
import { checkDepth, tooManyFields } from './limits.js';

// A browser fills in a hidden field of this name with the charset that it used.
const OWN_CHARSET = /(?:^|&)_charset_=(?!utf-?8)([\w.:-]+)/i;
const ESCAPES = /(?:%[\da-f]{2})+/gi;

/** Reads a urlencoded body. It stays flat, since only the binder knows which shape the names stand for. */
export function parseForm(body: string, limits: Limits): Fields {
  if (body.split('&', limits.fields + 1).length > limits.fields) throw tooManyFields(limits);
  const charset = OWN_CHARSET.exec(body)?.[1];
  const text = charset && !body.includes('\uFFFD') ? transcodeForm(Buffer.from(body), charset, limits) : body;
  if (!isUtf8(text)) {
    throw new BadRequestError(
      'The form is not UTF-8 text. Send it as UTF-8, or name its charset in the Content-Type header.',
    );
  }
  const fields = parseFields(text.replace(/^\uFEFF/, ''));
  for (const name of Object.keys(fields)) checkDepth(name, limits);
  return fields;
}

/** Left alone, bytes that are not UTF-8 would be read as U+FFFD without a word. */
function isUtf8(text: string): boolean {
  try {
    for (const [escapes] of text.matchAll(ESCAPES)) decodeURIComponent(escapes);
    // A null byte that is not escaped is a sign of UTF-16.
    return !text.includes('\uFFFD') && !text.includes('\0');
  } catch {
    return false;
  }
}

/** Reads a form or a query string. The result has no prototype, so no name means anything to JavaScript. */
export function parseFields(text: string): Fields {
  const fields: Fields = Object.create(null);
  if (text === '') return fields;
  for (const [name, value] of new URLSearchParams(text)) addField(fields, name, value);
  return fields;
}

export function addField(fields: Fields, name: string, value: string): void {
  const earlier = fields[name];
  if (earlier === undefined) fields[name] = value;
  else if (typeof earlier === 'string') fields[name] = [earlier, value];
  else earlier.push(value);
}
