import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Dispatcher } from './dispatcher.js';
import { MethodNotAllowedError, NotFoundError } from './errors.js';
import type { PublicFiles } from './public-files.js';
import { send } from './results/answer.js';
import type { Resource } from './routing/resource.js';

const HEALTH_PATH = '/up';

export interface Handlers {
  readonly resources: readonly Resource[];
  readonly basePath: string;
  readonly dispatcher: Dispatcher;
  readonly files: PublicFiles;
  readonly healthCheck: (() => Promise<void>) | undefined;
}

/** Gives Fastify the actions, the health check and the files of public/. */
export function registerRoutes(
  fastify: FastifyInstance,
  { resources, basePath, dispatcher, files, healthCheck }: Handlers,
): void {
  for (const resource of resources) {
    const { path, parameterNames } = resource.first;
    const mayHideFile = parameterNames.length > 0;
    fastify.all(basePath + path, (_request, reply) => {
      if (!(mayHideFile && files.serveInPlaceOfAction(reply))) dispatcher.dispatch(resource, reply);
    });
  }

  if (!resources.some(({ first }) => first.path === HEALTH_PATH)) {
    // Probes come every few seconds, and would drown the log.
    const logLevel = ['info', 'debug', 'trace'].includes(fastify.log.level) ? 'warn' : undefined;
    fastify.all(basePath + HEALTH_PATH, { logLevel }, ({ method }, reply) => {
      if (method === 'GET' || method === 'HEAD') void reportHealth(reply, healthCheck);
      else dispatcher.refuse(new MethodNotAllowedError('GET, HEAD'), reply.header('allow', 'GET, HEAD'));
    });
  }

  fastify.setNotFoundHandler((_request, reply) => {
    if (!files.serve(reply)) dispatcher.refuse(new NotFoundError(), reply);
  });
}

async function reportHealth(reply: FastifyReply, healthCheck: Handlers['healthCheck']): Promise<void> {
  let isUp = true;
  try {
    await healthCheck?.();
  } catch (error) {
    reply.log.error({ err: error }, 'The health check failed');
    isUp = false;
  }
  send(reply, {
    status: isUp ? 200 : 503,
    type: 'application/json; charset=utf-8',
    headers: { 'cache-control': 'no-store' },
    body: JSON.stringify({ status: isUp ? 'up' : 'down' }),
  });
}
