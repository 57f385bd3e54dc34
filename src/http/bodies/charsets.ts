import { TextDecoder } from 'node:util';
import { BadRequestError, HttpError } from '../errors.js';
import type { Limits } from '../web-settings.js';
import { tooManyFields } from './limits.js';

const DECLARED = /;\s*charset\s*=\s*"?([^\s";]+)/i;

/** The charset that a Content-Type header names, unless that is UTF-8. */
export function otherCharsetOf(contentType: string | undefined): string | undefined {
  const charset = contentType?.includes(';') ? DECLARED.exec(contentType)?.[1] : undefined;
  return charset === undefined || /^utf-?8$/i.test(charset) ? undefined : charset;
}

export function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new HttpError(415, `The charset "${charset.slice(0, 40)}" is not known. Send the body as UTF-8.`);
  }
}

export function decode(bytes: Uint8Array, decoder: TextDecoder): string {
  try {
    // As a stream, because otherwise Node 20 reads windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new BadRequestError(`The body is not ${decoder.encoding} text, though it says so.`);
  }
}

const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));

/** A urlencoded body in another charset, as one in UTF-8. */
export function transcodeForm(body: Buffer, charset: string, limits: Limits): string {
  const decoder = decoderFor(charset);
  const recode = (part: string): string => {
    const bytes = Buffer.from(part.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, toByte), 'latin1');
    return encodeURIComponent(decode(bytes, decoder));
  };
  // In UTF-16 even the separators are two bytes wide, and escapes stand for UTF-8.
  if (decoder.encoding.startsWith('utf-16')) return decode(body, decoder);
  const pairs = body.toString('latin1').split('&', limits.fields + 1);
  if (pairs.length > limits.fields) throw tooManyFields(limits);
  return pairs
    .filter((pair) => !pair.startsWith('_charset_='))
    .map((pair) =>
      pair.replace(
        /^([^=]*)=?(.*)$/s,
        (_, name: string, value: string) => `${recode(name)}=${recode(value)}`,
      ),
    )
    .join('&');
}
