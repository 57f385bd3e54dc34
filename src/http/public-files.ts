import type { FastifyReply } from 'fastify';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathOf } from './request-traits.js';

/** Whether `name` is a file inside `folder`, with no part that is empty or starts with a dot. */
export function isServable(folder: string, name: string): boolean {
  if (/[\\\p{Cc}\p{Cs}]/u.test(name)) return false;
  if (name.split('/').some((part) => part === '' || part.startsWith('.'))) return false;
  try {
    return statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // Such as a name that is too long, or one that goes through a file.
    return false;
  }
}

/** Serves public/ through @fastify/static. */
export class PublicFiles {
  readonly #folder: string;
  readonly #atBoot: ReadonlySet<string> | undefined;

  constructor(root: string, production: boolean) {
    this.#folder = join(root, 'public');
    if (!production) return;
    const names = existsSync(this.#folder)
      ? readdirSync(this.#folder, { recursive: true, encoding: 'utf8' })
      : [];
    this.#atBoot = new Set(names.map((name) => name.replaceAll(sep, '/')));
  }

  /** Sends the file that the request names, if there is one. */
  serve(reply: FastifyReply): boolean {
    return this.#send(reply, nameIn(reply));
  }

  /**
   * Like `serve`, for a URL that a route such as `/:slug` matches too. In production only the files that were
   * there at boot are considered, so that an action's requests never touch the disk.
   */
  serveInPlaceOfAction(reply: FastifyReply): boolean {
    const name = nameIn(reply);
    return name !== undefined && this.#atBoot?.has(name) !== false && this.#send(reply, name);
  }

  #send(reply: FastifyReply, name: string | undefined): boolean {
    if (name === undefined || !isServable(this.#folder, name)) return false;
    void reply.sendFile(name, this.#folder);
    return true;
  }
}

function nameIn({ request }: FastifyReply): string | undefined {
  if (request.method !== 'GET' && request.method !== 'HEAD') return undefined;
  try {
    return decodeURIComponent(pathOf(request).slice(1));
  } catch {
    return undefined;
  }
}
