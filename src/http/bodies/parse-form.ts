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
  // Each field takes at least the one character that ends it.
  if (body.length >= limits.fields && body.split('&', limits.fields + 1).length > limits.fields)
    throw tooManyFields(limits);
  const charset = OWN_CHARSET.exec(body)?.[1];
  const text = charset && !body.includes('\uFFFD') ? transcodeForm(Buffer.from(body), charset, limits) : body;
  // Left alone, bytes that are not UTF-8 would be read as U+FFFD without a word. A bare NUL is a sign of UTF-16.
  if (text.includes('\uFFFD') || text.includes('\0')) throw notUtf8();
  const fields = readPairs(text.startsWith('\uFEFF') ? text.slice(1) : text, decodeStrictly);
  for (const name of Object.keys(fields)) checkDepth(name, limits);
  return fields;
}

/** Reads a query string. The result has no prototype, so no name means anything to JavaScript. */
export const parseFields = (text: string): Fields => readPairs(text, decodeLeniently);

/** Reads as URLSearchParams does, and faster. `mend` is for a part with a broken escape. */
function readPairs(text: string, mend: (part: string) => string): Fields {
  const fields: Fields = Object.create(null);
  if (text === '') return fields;
  for (const pair of text.slice(text.startsWith('?') ? 1 : 0).split('&')) {
    const equals = pair.indexOf('=');
    if (equals !== -1)
      addField(fields, decoded(pair.slice(0, equals), mend), decoded(pair.slice(equals + 1), mend));
    else if (pair !== '') addField(fields, decoded(pair, mend), '');
  }
  return fields;
}

function decoded(part: string, mend: (part: string) => string): string {
  const spaced = part.includes('+') ? part.replaceAll('+', ' ') : part;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    return mend(spaced);
  }
}

const decodeLeniently = (part: string): string => new URLSearchParams(`part=${part}`).get('part')!;

/** A percent sign that begins no escape stands for itself. */
function decodeStrictly(part: string): string {
  try {
    return part.replace(ESCAPES, decodeURIComponent);
  } catch {
    throw notUtf8();
  }
}

const notUtf8 = (): BadRequestError =>
  new BadRequestError(
    'The form is not UTF-8 text. Send it as UTF-8, or name its charset in the Content-Type header.',
  );

export function addField(fields: Fields, name: string, value: string): void {
  const earlier = fields[name];
  if (earlier === undefined) fields[name] = value;
  else if (typeof earlier === 'string') fields[name] = [earlier, value];
  else earlier.push(value);
}
