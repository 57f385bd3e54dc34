import formbody from '@fastify/formbody';
import type { FastifyInstance } from 'fastify';
import type { Limits } from '../web-settings.js';
import { parseForm } from './parse-form.js';
import { parseJson } from './parse-json.js';

const JSON_TYPES = /^application\/(?:[\w.-]+\+)?json(?:;|$)/;

export async function registerParsers(fastify: FastifyInstance, limits: Limits): Promise<void> {
  await fastify.register(formbody, { parser: (text) => parseForm(text, limits) });
  fastify.removeContentTypeParser('application/json');
  fastify.addContentTypeParser<Buffer>(JSON_TYPES, { parseAs: 'buffer' }, (_request, bytes, done) => {
    let body: unknown;
    try {
      body = parseJson(bytes, limits);
    } catch (error) {
      return done(error as Error);
    }
    done(null, body);
  });
}
