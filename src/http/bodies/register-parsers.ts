import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Readable } from 'node:stream';
import { isFormPost, isMultipart } from '../request-traits.js';
import type { Limits } from '../web-settings.js';
import { otherCharsetOf, transcodeForm } from './charsets.js';
import { bodyTooLarge } from './limits.js';
import { parseForm } from './parse-form.js';
import { parseJson } from './parse-json.js';

const JSON_TYPES = /^application\/(?:[\w.-]+\+)?json(?:;|$)/;

export async function registerParsers(fastify: FastifyInstance, limits: Limits): Promise<void> {
  await fastify.register(formbody, { parser: (text) => parseForm(text, limits) });
  // That plugin takes every form for UTF-8, so one that says otherwise is recoded on its way there.
  fastify.addHook('preParsing', (request, _reply, payload, done) => {
    const charset = otherCharsetOf(request.headers['content-type']);
    const isLegacy = charset !== undefined && isFormPost(request) && !isMultipart(request);
    done(null, isLegacy ? recoded(payload, charset, limits) : payload);
  });
  await registerMultipart(fastify);
  fastify.removeContentTypeParser('application/json');
  fastify.addContentTypeParser<Buffer>(JSON_TYPES, { parseAs: 'buffer' }, (request, bytes, done) => {
    let body: unknown;
    try {
      body = parseJson(bytes, limits, otherCharsetOf(request.headers['content-type']));
    } catch (error) {
      return done(error as Error);
    }
    done(null, body);
  });
}

function recoded(payload: Readable, charset: string, limits: Limits): Readable {
  async function* recode(): AsyncGenerator<Buffer> {
    const chunks: Buffer[] = [];
    // The request must outlive a refusal, or that could not be sent.
    for await (const chunk of payload.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      stream.receivedEncodedLength += chunk.length;
      if (stream.receivedEncodedLength > limits.bodyBytes) throw bodyTooLarge(limits);
    }
    yield Buffer.from(transcodeForm(Buffer.concat(chunks), charset, limits));
  }
  // Fastify compares this length with Content-Length.
  const stream = Object.assign(Readable.from(recode(), { objectMode: false }), { receivedEncodedLength: 0 });
  // Once Fastify has refused the body it stops listening, and an error would end the process.
  return stream.on('error', () => {});
}

type Hook = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/** The plugin's hooks would cost every request a promise and a listener, so they run for multipart ones only. */
function registerMultipart(fastify: FastifyInstance): Promise<void> {
  const addHook = (name: 'onRequest', hook: Hook): unknown =>
    fastify.addHook(name, (request, reply, done) => {
      if (isMultipart(request)) hook(request, reply).then(() => done(), done);
      else done();
    });
  const sparing = Object.create(fastify, { addHook: { value: addHook } }) as FastifyInstance;
  return new Promise((resolve, reject) =>
    multipart(sparing, {}, (error) => (error ? reject(error) : resolve())),
  );
}
