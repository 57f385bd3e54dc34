import { RequestLimitError } from '../errors.js';
import type { Limits } from '../web-settings.js';

export const tooManyFields = ({ fields }: Limits): RequestLimitError =>
  new RequestLimitError(413, `The request has more than ${fields} fields (limits.fields).`);

export const tooDeep = ({ depth }: Limits): RequestLimitError =>
  new RequestLimitError(400, `The body is nested more than ${depth} deep (limits.depth).`);

export const bodyTooLarge = ({ bodyBytes }: Limits): RequestLimitError =>
  new RequestLimitError(413, `The body is larger than ${bodyBytes} bytes (limits.bodyBytes).`);

/** Refuses a field name such as `a.b[0].c` that has too many steps. */
export function checkDepth(name: string, limits: Limits): void {
  if (name.length >= limits.depth && name.split(/[.[]/, limits.depth + 1).length > limits.depth)
    throw tooDeep(limits);
}
