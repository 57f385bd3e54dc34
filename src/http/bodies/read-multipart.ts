import type { MultipartFile } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { RailkeepError } from '../../support/railkeep-error.js';
import { BadRequestError, RequestLimitError } from '../errors.js';
import type { Fields } from '../request-context.js';
import type { Limits } from '../web-settings.js';
import { decoderFor, otherCharsetOf } from './charsets.js';
import { bodyTooLarge, checkDepth, tooManyFields } from './limits.js';
import { mediaTypeOf } from './media-type.js';
import { addField } from './parse-form.js';
import { UploadedFile } from './uploaded-file.js';
import type { Uploads } from './uploads.js';

const LONGEST_NAME = 255;
// Control characters, and the marks with which "gpj.exe" can be made to read as "exe.jpg".
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu;

/** Makes the request's body the flat fields of its parts, and writes its files to disk as they arrive. */
export async function readMultipart(
  request: FastifyRequest,
  uploads: Uploads,
  limits: Limits,
): Promise<void> {
  const fields: Fields = Object.create(null);
  const charset = otherCharsetOf(request.headers['content-type']);
  const options = {
    defCharset: charset === undefined ? 'utf8' : decoderFor(charset).encoding,
    throwFileSizeLimit: false,
    isPartAFile: (_field?: string, _type?: string, filename?: string) => filename !== undefined,
    limits: { fieldSize: limits.bodyBytes + 1, fileSize: limits.fileBytes + 1, parts: Infinity },
  };
  let [count, bytes] = [0, 0];
  try {
    for await (const part of request.parts(options)) {
      const name = part.fieldname ?? '';
      const sent = part.type === 'field' ? part.value : '';
      const value = typeof sent === 'string' ? sent : JSON.stringify(sent);
      bytes += Buffer.byteLength(name) + Buffer.byteLength(value);
      if (++count > limits.fields) throw tooManyFields(limits);
      if (bytes > limits.bodyBytes || (part.type === 'field' && part.valueTruncated))
        throw bodyTooLarge(limits);
      checkDepth(name, limits);
      // A file leaves an empty field, so that its row keeps its place among the others.
      addField(fields, name, value);
      if (part.type === 'file') await store(part, uploads, limits);
    }
  } catch (error) {
    const isOurs = error instanceof RailkeepError || (error instanceof Error && 'path' in error);
    throw isOurs
      ? error
      : new BadRequestError('The multipart body is incomplete or malformed.', { cause: error });
  }
  request.body = fields;
}

async function store(part: MultipartFile, uploads: Uploads, { files, fileBytes }: Limits): Promise<void> {
  // What a browser sends for a file control that was left empty.
  if (!part.filename) return void part.file.resume();
  if (uploads.files.length === files)
    throw new RequestLimitError(413, `The request has more than ${files} files (limits.files).`);
  const path = await uploads.nextPath();
  let size = 0;
  async function* counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > fileBytes)
        throw new RequestLimitError(413, `A file is larger than ${fileBytes} bytes (limits.fileBytes).`);
      yield chunk;
    }
  }
  await pipeline(part.file, counted, createWriteStream(path));
  const name = part.filename
    .replace(UNPRINTABLE, '')
    .slice(-LONGEST_NAME)
    .replace(/^\p{Cs}/u, '');
  uploads.files.push([
    part.fieldname ?? '',
    new UploadedFile(path, { name, size, type: await mediaTypeOf(path, part.mimetype) }),
  ]);
}
