import { LONG_INPUT_LIMIT, tooLong } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

const toBase64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64');

function parse(text: string): Parsed<Uint8Array> {
  if (text.length > LONG_INPUT_LIMIT) return tooLong(LONG_INPUT_LIMIT);
  // Line breaks are usual in Base64. An inner space is not: it may be a "+" that a URL has decoded.
  const base64 = text.trim().replace(/[\r\n]/g, '');
  const bytes = Buffer.from(base64, 'base64');
  // Node skips what it cannot decode, so only encoding the bytes again shows that all was read.
  const isExact = base64 === bytes.toString('base64') || base64 === bytes.toString('base64url');
  return isExact ? { value: new Uint8Array(bytes) } : { problem: 'must be Base64 text' };
}

export const binaryType: ValueType<Uint8Array> = {
  sqlType: 'bytea',
  parse,
  format: toBase64,
  check: (value) => (value instanceof Uint8Array ? undefined : 'must be binary data'),
  fromDatabase: (stored) => new Uint8Array(stored as Uint8Array),
  equals: (a, b) => a instanceof Uint8Array && b instanceof Uint8Array && Buffer.compare(a, b) === 0,
  toJSON: toBase64,
};
