import Negotiator from 'negotiator';
import { InvalidArgumentError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { HttpError } from '../errors.js';
import type { RequestContext } from '../request-context.js';
import { isFragment, wantsJson } from '../request-traits.js';
import { addVary } from '../response-headers.js';

const TYPES = {
  html: 'text/html',
  fragment: 'text/html',
  json: 'application/json',
  turboStream: 'text/vnd.turbo-stream.html',
  text: 'text/plain',
  csv: 'text/csv',
  xml: 'application/xml',
};

/** The name of a format, or a media type such as `text/calendar`. */
export type Format = keyof typeof TYPES | `${string}/${string}`;

// Their results set the type themselves.
const SELF_TYPED = new Set(['html', 'fragment', 'json']);

/** Picks the format that the client likes best, the first one if it does not mind, and says so in the headers. */
export function negotiate(formats: readonly string[], { request, response }: RequestContext): string {
  addVary(response, 'Accept');
  if (formats.includes('fragment')) {
    for (const name of ['HX-Request', 'HX-Boosted', 'HX-History-Restore-Request', 'Turbo-Frame'])
      addVary(response, name);
    if (isFragment(request)) return 'fragment';
  }
  const accept = request.headers.accept?.trim() || '*/*';
  if (accept === '*/*' && formats.includes('json') && wantsJson(request)) return 'json';

  // Only Turbo can use its streams, and it asks for them by name.
  const offered = formats.filter(
    (format) => format !== 'fragment' && (format !== 'turboStream' || accept.includes(TYPES.turboStream)),
  );
  const types = offered.map(typeOf);
  const type = new Negotiator({ headers: { accept } }).mediaType(types);
  if (type === undefined)
    throw new HttpError(406, `This address gives only ${[...new Set(formats.map(typeOf))].join(', ')}.`);
  const format = offered[types.indexOf(type)]!;
  if (!SELF_TYPED.has(format))
    response.header('content-type', /^text\/|xml$/.test(type) ? `${type}; charset=utf-8` : type);
  return format;
}

function typeOf(format: string): string {
  if (format.includes('/')) return format;
  if (Object.hasOwn(TYPES, format)) return TYPES[format as keyof typeof TYPES];
  throw new InvalidArgumentError(
    `respondTo has no format "${format}".${suggest(format, Object.keys(TYPES))}`,
  );
}
