import { RequestLimitError } from '../errors.js';
import type { Fields } from '../request-context.js';
import type { Limits } from '../web-settings.js';

export const tooManyFields = ({ fields }: Limits): RequestLimitError =>
  new RequestLimitError(413, `The request has more than ${fields} fields (limits.fields).`);

/** Reads a urlencoded body. It stays flat, since only the binder knows which shape the names stand for. */
export function parseForm(text: string, limits: Limits): Fields {
  if (text.split('&', limits.fields + 1).length > limits.fields) throw tooManyFields(limits);
  const fields: Fields = Object.create(null);
  for (const [name, value] of new URLSearchParams(text.replace(/^\uFEFF/, ''))) {
    const earlier = fields[name];
    if (earlier === undefined) fields[name] = value;
    else if (typeof earlier === 'string') fields[name] = [earlier, value];
    else earlier.push(value);
  }
  return fields;
}
