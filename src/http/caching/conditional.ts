import type { FastifyRequest } from 'fastify';
import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { CachePolicy } from '../actions/declarations.js';
import type { HttpResponse } from '../http-response.js';
import { addVary } from '../response-headers.js';
import type { Answer } from '../results/answer.js';

/** Weak, since a proxy may compress the body. */
export const etagOf = (content: string | Uint8Array): string =>
  `W/"${createHash('sha256').update(content).digest('base64url').slice(0, 27)}"`;

export const isRead = ({ method }: FastifyRequest): boolean => method === 'GET' || method === 'HEAD';

/** Whether the client's copy is the one with this tag, or is no older than this time. */
export function isFresh({ headers }: FastifyRequest, etag: string, lastModified?: Date): boolean {
  const tags = headers['if-none-match'];
  if (tags !== undefined) return tags.split(',').some((tag) => ['*', opaque(etag)].includes(opaque(tag)));
  if (lastModified === undefined) return false;
  // The header has no milliseconds.
  return Date.parse(lastModified.toUTCString()) <= Date.parse(headers['if-modified-since'] ?? '');
}

const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');

/** Sets the headers that `policy` asks for, and gives a 304 in place of a body that the client has. */
export function applyPolicy(
  policy: CachePolicy,
  answer: Answer,
  request: FastifyRequest,
  response: HttpResponse,
): Answer {
  if (!policy.noStore && (!isRead(request) || (answer.status !== 200 && answer.status !== 304)))
    return answer;
  if (response.getHeader('cache-control') === undefined)
    response.header('cache-control', cacheControl(policy));
  for (const name of policy.vary ?? []) addVary(response, name);

  const { body } = answer;
  if (!policy.etag || body === undefined || body instanceof Readable) return answer;
  const etag = response.getHeader('etag') ?? etagOf(body);
  response.header('etag', etag);
  return isFresh(request, etag) ? { status: 304, isPage: answer.isPage } : answer;
}

function cacheControl({ noStore, public: isPublic, maxAgeSeconds = 0 }: CachePolicy): string {
  if (noStore) return 'no-store';
  return `${isPublic ? 'public' : 'private'}, ${maxAgeSeconds === 0 ? 'no-cache' : `max-age=${maxAgeSeconds}`}`;
}
