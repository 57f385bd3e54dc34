import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Dispatcher } from './dispatcher.js';
import { MethodNotAllowedError, NotFoundError } from './errors.js';
import type { PublicFiles } from './public-files.js';
import { send } from './results/answer.js';
import type { Resource } from './routing/resource.js';

export interface Handlers {
  readonly resources: readonly Resource[];
  readonly basePath: string;
  readonly dispatcher: Dispatcher;
  readonly files: PublicFiles;
  readonly healthCheck: (() => Promise<void>) | undefined;
  readonly stopping: AbortSignal;
}

/** Gives Fastify the actions, the readiness and liveness checks, and the files of public/. */
export function registerRoutes(
  fastify: FastifyInstance,
  { resources, basePath, dispatcher, files, healthCheck, stopping }: Handlers,
): void {
  for (const resource of resources) {
    const { path, parameterNames } = resource.first;
    const mayHideFile = parameterNames.length > 0;
    fastify.all(basePath + path, (_request, reply) => {
      if (!(mayHideFile && files.serveInPlaceOfAction(reply))) dispatcher.dispatch(resource, reply);
    });
  }

  const probes = {
    '/up': async (reply: FastifyReply) => !stopping.aborted && (await passes(healthCheck, reply)),
    '/up/live': async () => true,
  };
  // Probes come every few seconds, and would drown the log.
  const logLevel = ['info', 'debug', 'trace'].includes(fastify.log.level) ? 'warn' : undefined;
  for (const [path, isUp] of Object.entries(probes)) {
    if (resources.some(({ first }) => first.path === path)) continue;
    fastify.all(basePath + path, { logLevel }, ({ method }, reply) => {
      if (method === 'GET' || method === 'HEAD') void isUp(reply).then((up) => reportHealth(reply, up));
      else dispatcher.refuse(new MethodNotAllowedError('GET, HEAD'), reply.header('allow', 'GET, HEAD'));
    });
  }

  fastify.setNotFoundHandler((_request, reply) => {
    if (!files.serve(reply)) dispatcher.refuse(new NotFoundError(), reply);
  });
}

async function passes(healthCheck: Handlers['healthCheck'], reply: FastifyReply): Promise<boolean> {
  try {
    await healthCheck?.();
    return true;
  } catch (error) {
    reply.log.error({ err: error }, 'The health check failed');
    return false;
  }
}

function reportHealth(reply: FastifyReply, isUp: boolean): void {
  send(reply, {
    status: isUp ? 200 : 503,
    type: 'application/json; charset=utf-8',
    headers: { 'cache-control': 'no-store' },
    body: JSON.stringify({ status: isUp ? 'up' : 'down' }),
  });
}
