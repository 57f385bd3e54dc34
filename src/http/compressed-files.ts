import type { FastifyReply } from 'fastify';
import Negotiator from 'negotiator';
import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { etagOf, isFresh } from './caching/conditional.js';
import type { HttpRequest } from './request-context.js';
import { send } from './results/answer.js';

const TYPES: Record<string, string | undefined> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.map': 'application/json; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.xml': 'application/xml',
};
const SMALLEST = 512;
const LARGEST = 8 * 1024 * 1024;
const MOST_KEPT = 64 * 1024 * 1024;

const COMPRESSORS = {
  // The two highest levels take ten times as long, and the first visitor is waiting.
  br: (bytes: Buffer) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
};
type Encoding = keyof typeof COMPRESSORS;

interface Copy {
  readonly modified: number;
  readonly size: number;
  readonly made: Promise<{ body: Buffer; etag: string }>;
}

/** Text files, each compressed when it is first asked for and then kept in memory. */
export class CompressedFiles {
  readonly #copies = new Map<string, Copy>();
  #kept = 0;

  /** Sends the file if it is worth compressing and the client agrees. Calls `sendPlain` otherwise. */
  send(reply: FastifyReply, path: string, cacheControl: string, sendPlain: () => void): void {
    const type = TYPES[extname(path)];
    if (type === undefined) return sendPlain();
    void reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept-Encoding'].flat().join(', '));
    const request = reply.request as HttpRequest;
    const accepted =
      request.headers.range === undefined ? new Negotiator(request.raw).encodings(['br', 'gzip']) : [];
    const encoding = (['br', 'gzip'] as const).find((each) => accepted.includes(each));
    const copy = encoding && this.#copyOf(path, encoding);
    if (encoding === undefined || copy === undefined) return sendPlain();
    copy.made.then(({ body, etag }) => {
      const headers = { 'cache-control': cacheControl, etag };
      if (isFresh(request, etag)) send(reply, { status: 304, headers });
      else send(reply, { status: 200, type, headers: { ...headers, 'content-encoding': encoding }, body });
    }, sendPlain);
  }

  #copyOf(path: string, encoding: Encoding): Copy | undefined {
    const { size = 0, mtimeMs: modified = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
    const key = `${encoding} ${path}`;
    const known = this.#copies.get(key);
    if (known?.modified === modified && known.size === size) return known;
    const kept = this.#kept - (known?.size ?? 0) + size;
    if (size < SMALLEST || size > LARGEST || kept > MOST_KEPT) return undefined;
    const made = readFile(path)
      .then(COMPRESSORS[encoding])
      .then((body) => ({ body, etag: etagOf(body) }));
    const copy = { modified, size, made };
    this.#copies.set(key, copy);
    this.#kept = kept;
    return copy;
  }
}
