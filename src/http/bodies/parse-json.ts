import { decodeText } from '../../support/decode-text.js';
import { BadRequestError } from '../errors.js';
import type { Limits } from '../web-settings.js';
import { decode, decoderFor } from './charsets.js';
import { checkDepth, tooDeep, tooManyFields } from './limits.js';

const BYTE_ORDER_MARK = /^(?:efbbbf|fffe|feff)/;

/** Reads a JSON body. An empty one is no body at all. A byte-order mark overrules the declared charset. */
export function parseJson(bytes: Buffer, limits: Limits, charset?: string): unknown {
  const isDeclared = charset !== undefined && !BYTE_ORDER_MARK.test(bytes.toString('hex', 0, 3));
  const text = isDeclared ? decode(bytes, decoderFor(charset)) : decodeText(bytes);
  if (text === undefined || text.includes('\0')) throw new BadRequestError('The body is not UTF-8 text.');
  if (text.trim() === '') return undefined;
  let body: unknown;
  try {
    body = JSON.parse(text.trim());
  } catch {
    // The parser's own message quotes the body, which must not reach the log.
    throw new BadRequestError('The body is not valid JSON.');
  }
  inspect(body, limits);
  return body;
}

/** Applies the limits, and removes the key with which a careless merge could change a prototype. */
function inspect(body: unknown, limits: Limits): void {
  let fields = 0;
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null) return;
    if (depth > limits.depth) throw tooDeep(limits);
    Reflect.deleteProperty(value, '__proto__');
    const children = Object.values(value);
    fields += children.length;
    if (fields > limits.fields) throw tooManyFields(limits);
    // At the top, a key may be a path such as "link.title".
    if (depth === 1) for (const name of Object.keys(value)) checkDepth(name, limits);
    for (const child of children) visit(child, depth + 1);
  };
  visit(body, 1);
}
