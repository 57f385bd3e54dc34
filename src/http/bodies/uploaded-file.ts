import { createReadStream } from 'node:fs';
import { copyFile, mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';

/**
 * A file that came with a request. It is on disk until the request ends, so keep it with `saveTo`.
 *
 * @example
 * ```ts
 * const keep = (photo: UploadedFile) => photo.saveTo(join('storage', randomUUID()));
 * ```
 */
export class UploadedFile {
  /** What the visitor's computer called it, with no folders. It is their text: do not build a path from it. */
  readonly name: string;
  /** The media type: what the content shows it to be, or for a kind that does not show, what was declared. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  readonly #path: string;

  /** @internal */
  constructor(path: string, { name, type, size }: Pick<UploadedFile, 'name' | 'type' | 'size'>) {
    this.#path = path;
    this.name = name;
    this.type = type;
    this.size = size;
  }

  /** The temporary file. */
  get path(): string {
    return this.#path;
  }

  bytes(): Promise<Uint8Array> {
    return readFile(this.#path);
  }

  stream(): Readable {
    return createReadStream(this.#path);
  }

  /** Copies it to a path, making the folders on the way. */
  async saveTo(path: string): Promise<void> {
    await mkdir(dirname(path), { recursive: true });
    await copyFile(this.#path, path);
  }
}
