import type { FastifyReply } from 'fastify';
import { Readable } from 'node:stream';

/** A response that is ready: nothing that is left to do can call for a rollback. */
export interface Answer {
  readonly status: number;
  readonly type?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array | Readable;
  readonly file?: { readonly folder: string; readonly name: string };
  /** Whether it is an action's rendered view. */
  readonly isPage?: boolean;
}

export const HTML = 'text/html; charset=utf-8';

/** The one place that sends. */
export function send(reply: FastifyReply, { status, type, headers, body, file }: Answer): void {
  void reply.code(status);
  if (headers !== undefined) void reply.headers(headers);
  if (type !== undefined && !reply.hasHeader('content-type')) void reply.header('content-type', type);

  if (file !== undefined) {
    // The plugin's default would let a shared cache keep a file that a filter guards.
    if (!reply.hasHeader('cache-control')) void reply.header('cache-control', 'private, no-cache');
    void reply.sendFile(file.name, file.folder, {
      cacheControl: false,
      contentType: !reply.hasHeader('content-type'),
    });
  } else if (reply.request.method === 'HEAD') {
    if (body !== undefined && !(body instanceof Readable))
      void reply.header('content-length', Buffer.byteLength(body));
    void reply.send();
  } else {
    void reply.send(body);
  }
}
