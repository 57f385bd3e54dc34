import cookie from '@fastify/cookie';
import staticFiles from '@fastify/static';
import Fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { parseFields } from './bodies/parse-form.js';
import { registerParsers } from './bodies/register-parsers.js';
import { requestIds } from './request-id.js';
import { RequestLog } from './request-log.js';
import { summarize } from './rescues/error-summary.js';
import { fromFastify } from './rescues/from-fastify.js';
import { plainAnswer } from './rescues/plain-answer.js';
import { send } from './results/answer.js';
import { lazySchemaCompilers } from './schema-compilers.js';
import { securityHeaders } from './security/security-headers.js';
import type { ResolvedSettings } from './web-settings.js';

// Fastify's own limit of 100 is too little for a signed token.
const LONGEST_PARAMETER = 2048;

/** Fastify with its plugins, parsers and standing headers, and no routes yet. */
export async function createFastify(
  logger: FastifyBaseLogger,
  { limits, timeouts, headers, trustProxy }: ResolvedSettings,
  { production, hasPlugins }: { readonly production: boolean; readonly hasPlugins: boolean },
): Promise<FastifyInstance> {
  const addHeaders = securityHeaders(headers, production);
  const fastify = Fastify({
    loggerInstance: logger,
    logController: new RequestLog(),
    trustProxy,
    genReqId: requestIds(trustProxy !== false),
    // Fastify turns off Node's limit on receiving a request, and Node looks for late ones every 30 seconds.
    requestTimeout: timeouts.receiveMs,
    http: {
      requestTimeout: timeouts.receiveMs,
      headersTimeout: timeouts.headersMs,
      connectionsCheckingInterval: Math.min(timeouts.headersMs, 1000),
    },
    connectionTimeout: production ? timeouts.idleMs : 0,
    keepAliveTimeout: timeouts.idleMs,
    // A request that arrives on an open connection while the server stops is served, as its last.
    return503OnClosing: false,
    schemaController: hasPlugins ? undefined : lazySchemaCompilers(),
    bodyLimit: limits.bodyBytes,
    routerOptions: {
      ignoreTrailingSlash: true,
      maxParamLength: LONGEST_PARAMETER,
      querystringParser: parseFields,
    },
    // For a URL that cannot be routed. No hook or plugin has seen such a request, so no template can run.
    frameworkErrors(error, request, reply) {
      addHeaders(reply);
      send(reply, plainAnswer(request, summarize(fromFastify(error, limits), production, request.id)));
    },
  });
  fastify.addHook('onRequest', (_request, reply, done) => {
    addHeaders(reply);
    done();
  });
  await fastify.register(cookie);
  await fastify.register(staticFiles, { serve: false, dotfiles: 'ignore', index: false });
  await registerParsers(fastify, limits);
  return fastify;
}
