import type { FastifyRequest } from 'fastify';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hiddenField } from '../../support/hidden-field.js';
import type { UploadedFile } from './uploaded-file.js';

/** The files of one request, in a folder of their own. */
export class Uploads {
  readonly files: [field: string, file: UploadedFile][] = [];
  #folder: string | undefined;

  /** Where the next file goes. Nothing that the client sent is part of it. */
  async nextPath(): Promise<string> {
    this.#folder ??= await mkdtemp(join(tmpdir(), 'railkeep-upload-'));
    return join(this.#folder, String(this.files.length));
  }

  async dispose(): Promise<void> {
    if (this.#folder !== undefined) await rm(this.#folder, { recursive: true, force: true });
  }
}

const uploads = hiddenField<Uploads>();

export function beginUploads(request: FastifyRequest): Uploads {
  const fresh = new Uploads();
  uploads.set(request, fresh);
  return fresh;
}

/** The files that came with a request, each with the name of its field. */
export const uploadsOf = (request: FastifyRequest): Uploads['files'] => uploads.get(request)?.files ?? [];
