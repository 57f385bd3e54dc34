import { decodeText } from '../../support/decode-text.js';
import { BadRequestError, RequestLimitError } from '../errors.js';
import type { Limits } from '../web-settings.js';
import { tooManyFields } from './parse-form.js';

/** Reads a JSON body. An empty one is no body at all. */
export function parseJson(bytes: Uint8Array, limits: Limits): unknown {
  const text = decodeText(bytes);
  if (text === undefined) throw new BadRequestError('The body is not UTF-8 text.');
  if (text.trim() === '') return undefined;
  let body: unknown;
  try {
    body = JSON.parse(text);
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
    if (depth > limits.depth) {
      throw new RequestLimitError(400, `The body is nested more than ${limits.depth} deep (limits.depth).`);
    }
    Reflect.deleteProperty(value, '__proto__');
    const children = Object.values(value);
    fields += children.length;
    if (fields > limits.fields) throw tooManyFields(limits);
    for (const child of children) visit(child, depth + 1);
  };
  visit(body, 1);
}
