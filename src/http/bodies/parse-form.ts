import { RequestLimitError } from '../errors.js';
import type { Fields } from '../request-context.js';
import type { Limits } from '../web-settings.js';

export const tooManyFields = ({ fields }: Limits): RequestLimitError =>
  new RequestLimitError(413, `The request has more than ${fields} fields (limits.fields).`);

/** Reads a urlencoded body. It stays flat, since only the binder knows which shape the names stand for. */
export function parseForm(text: string, limits: Limits): Fields {
  if (text.split('&', limits.fields + 1).length > limits.fields) throw tooManyFields(limits);
  return parseFields(text.replace(/^\uFEFF/, ''));
}

/** Reads a form or a query string. The result has no prototype, so no name means anything to JavaScript. */
export function parseFields(text: string): Fields {
  const fields: Fields = Object.create(null);
  if (text === '') return fields;
  for (const [name, value] of new URLSearchParams(text)) {
    const earlier = fields[name];
    if (earlier === undefined) fields[name] = value;
    else if (typeof earlier === 'string') fields[name] = [earlier, value];
    else earlier.push(value);
  }
  return fields;
}
