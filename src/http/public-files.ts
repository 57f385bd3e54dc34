import type { FastifyReply } from 'fastify';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFileWithin, listFiles } from '../support/files.js';
import { getOrCreate } from '../support/objects.js';
import { suggest } from '../support/suggest.js';
import { CompressedFiles } from './compressed-files.js';
import { AssetNotFoundError } from './errors.js';
import type { Fields } from './request-context.js';
import { pathOf } from './request-traits.js';

const FOR_A_YEAR = { maxAge: 365 * 24 * 60 * 60 * 1000, immutable: true };
const KEPT_FOR_A_YEAR = `public, max-age=${FOR_A_YEAR.maxAge / 1000}, immutable`;

/** Serves public/ through @fastify/static: the application's, then those of its packages. */
export class PublicFiles {
  readonly #folders: readonly string[];
  readonly #basePath: string;
  readonly #atBoot: ReadonlySet<string> | undefined;
  readonly #compressed = new CompressedFiles();
  readonly #fingerprints = new Map<string, string>();

  constructor(roots: readonly string[], basePath: string, production: boolean) {
    this.#folders = roots.map((root) => join(root, 'public'));
    this.#basePath = basePath;
    if (production) this.#atBoot = new Set(this.#list());
  }

  /** Sends the file that the request names, if there is one. */
  serve(reply: FastifyReply): boolean {
    return this.#send(reply, this.#nameIn(reply));
  }

  /**
   * Like `serve`, for a URL that a route such as `/:slug` matches too. In production only the files that were
   * there at boot are considered, so that an action's requests never touch the disk.
   */
  serveInPlaceOfAction(reply: FastifyReply): boolean {
    const name = this.#nameIn(reply);
    return name !== undefined && this.#atBoot?.has(name) !== false && this.#send(reply, name);
  }

  /** Text that changes whenever the file does. Production reads each file once. */
  fingerprint(name: string): string {
    if (this.#atBoot === undefined) return this.#hash(name);
    return getOrCreate(this.#fingerprints, name, () => this.#hash(name));
  }

  /** Text that changes whenever a script or style sheet does. */
  digest(): string {
    const names = this.#list().filter((name) => /\.(?:css|m?js)$/.test(name) && this.#folderOf(name));
    return names.map((name) => this.fingerprint(name)).join();
  }

  #hash(name: string): string {
    const folder = this.#folderOf(name);
    if (folder === undefined) {
      const alike = this.#list().filter((each) => each.endsWith(name.slice(name.lastIndexOf('.'))));
      throw new AssetNotFoundError(
        `There is no file public/${name}. Create it, or use another name.${suggest(name, alike)}`,
      );
    }
    return createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex')
      .slice(0, 12);
  }

  #send(reply: FastifyReply, name: string | undefined): boolean {
    const folder = name === undefined ? undefined : this.#folderOf(name);
    if (name === undefined || folder === undefined) return false;
    const { v } = reply.request.query as Fields;
    // During a release a server may be asked for a version that it lacks, and that answer must not be kept.
    const isCurrent = v !== undefined && v === this.fingerprint(name);
    const sendPlain = (): void => void reply.sendFile(name, folder, isCurrent ? FOR_A_YEAR : {});
    const cacheControl = isCurrent ? KEPT_FOR_A_YEAR : 'public, max-age=0';
    if (this.#atBoot?.has(name)) this.#compressed.send(reply, join(folder, name), cacheControl, sendPlain);
    else sendPlain();
    return true;
  }

  #folderOf(name: string): string | undefined {
    return this.#folders.find((folder) => isFileWithin(folder, name));
  }

  #list(): string[] {
    return this.#folders.flatMap(listFiles);
  }

  #nameIn({ request }: FastifyReply): string | undefined {
    if (request.method !== 'GET' && request.method !== 'HEAD') return undefined;
    const path = pathOf(request);
    if (!path.startsWith(`${this.#basePath}/`)) return undefined;
    try {
      return decodeURIComponent(path.slice(this.#basePath.length + 1));
    } catch {
      return undefined;
    }
  }
}
