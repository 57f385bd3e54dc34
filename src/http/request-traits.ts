import type { FastifyRequest } from 'fastify';

/** The URL's path, without the query string. */
export function pathOf({ url }: FastifyRequest): string {
  const query = url.indexOf('?');
  return query === -1 ? url : url.slice(0, query);
}

/** The proxy's word is taken even if it is not trusted: a forged header only makes the forger's cookies stricter. */
export function isHttps(request: FastifyRequest): boolean {
  const forwarded = request.headers['x-forwarded-proto'];
  return request.protocol === 'https' || (forwarded !== undefined && /^https\b/i.test(String(forwarded)));
}

/** Whether `url` is absolute and names the host that the request was sent to. */
export function isOwnUrl(request: FastifyRequest, url: string): boolean {
  const { protocol, host } = URL.parse(url) ?? {};
  return (protocol === 'https:' || protocol === 'http:') && host === request.host.toLowerCase();
}

/** Whether the body is an HTML form's, and so is flat `Fields`. */
export const isFormPost = (request: FastifyRequest): boolean =>
  hasType(request, /^(?:application\/x-www-form-urlencoded|multipart\/form-data)/i);

export const isMultipart = (request: FastifyRequest): boolean => hasType(request, /^multipart\/form-data/i);

function hasType({ headers }: FastifyRequest, pattern: RegExp): boolean {
  const type = headers['content-type'];
  return type !== undefined && pattern.test(type);
}

/** The body's own top-level value of that name, be it a form or a JSON object. */
export function bodyField({ body }: FastifyRequest, name: string): unknown {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return undefined;
  return Object.hasOwn(body, name) ? (body as Record<string, unknown>)[name] : undefined;
}

const JSON_TYPE = /[/+]json\b/i;

/** Whether the client asks for JSON rather than HTML, or sent JSON and has no preference. */
export function wantsJson({ headers }: FastifyRequest): boolean {
  const accept = headers.accept ?? '';
  if (accept.includes('text/html')) return false;
  return JSON_TYPE.test(accept) || JSON_TYPE.test(headers['content-type'] ?? '');
}

/** Whether htmx or a Turbo frame will put the response inside a page that is already shown. */
export function isFragment({ headers }: FastifyRequest): boolean {
  if (headers['turbo-frame'] !== undefined) return true;
  const wantsWhole =
    headers['hx-boosted'] !== undefined || headers['hx-history-restore-request'] !== undefined;
  return headers['hx-request'] !== undefined && !wantsWhole;
}

const PAGE_DESTINATIONS = new Set<unknown>([undefined, 'document', 'frame', 'iframe']);

/** Whether the response will not be shown as a page: a prefetch, an image, a script's call. */
export function isBackground(request: FastifyRequest): boolean {
  const { headers } = request;
  if (String(headers['sec-purpose'] ?? headers['x-sec-purpose'] ?? headers.purpose).includes('prefetch'))
    return true;
  if (headers['x-requested-with'] === 'XMLHttpRequest') return true;
  // Turbo and htmx fetch their pages by script.
  const accept = headers.accept ?? '*/*';
  if (accept.includes('text/html') || headers['hx-request'] !== undefined) return false;
  return !PAGE_DESTINATIONS.has(headers['sec-fetch-dest']) || !accept.startsWith('*/*') || wantsJson(request);
}
