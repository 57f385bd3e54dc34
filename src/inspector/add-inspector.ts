import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { pathOf } from '../http/request-traits.js';
import { HTML } from '../http/results/answer.js';
import type { AbstractClass } from '../support/types.js';
import { errorPage, INSPECTOR_PATH, inspectorPage } from './pages/pages.js';
import { Recorder } from './recorder.js';
import { SecretNames } from './secret-names.js';

const FRAMES = 50;

// The one script is the development server's, which reloads the page.
const HEADERS = {
  'content-type': HTML,
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; frame-ancestors 'self'",
};

/** What a browser asks for by itself, which would crowd out the rest. */
const isNoise = (request: FastifyRequest): boolean =>
  /^\/(?:_railkeep\/|favicon\.ico$|\.well-known\/appspecific\/)/.test(pathOf(request));

/** Adds the inspector and the error page to a server that is not yet ready. Only `railkeep dev` does so. */
export function addInspector(fastify: FastifyInstance, root: string, models: readonly AbstractClass[]): void {
  // Node's ten frames often end before the application's own.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, FRAMES);
  const recorder = new Recorder(root, new SecretNames(models), isNoise);
  fastify.addHook('onClose', async () => recorder.close());

  fastify.addHook('onSend', (request, reply, payload, done) => {
    const trace = recorder.finish(request, reply.statusCode);
    const isPage =
      typeof payload === 'string' && String(reply.getHeader('content-type')).startsWith('text/html');
    done(
      null,
      trace?.isCrash && isPage && !isReadableElsewhere(reply) ? dress(reply, errorPage(trace)) : payload,
    );
  });

  fastify.get<{ Params: { id?: string } }>(
    `${INSPECTOR_PATH}/:id?`,
    { logLevel: 'warn' },
    (request, reply) => {
      if (isReadableElsewhere(reply))
        return reply.code(403).send('The inspector is not open to other sites.');
      const { traces } = recorder;
      const { id } = request.params;
      const trace = id === undefined ? traces[0] : traces.find((each) => each.id === id);
      if (id !== undefined && trace === undefined) void reply.code(404);
      return reply.send(dress(reply, inspectorPage(traces, trace)));
    },
  );
}

/** The application's CORS settings must not let another site's script read its source and its SQL. */
function isReadableElsewhere(reply: FastifyReply): boolean {
  const { origin, host } = reply.request.headers;
  return origin !== undefined && URL.parse(origin)?.host !== host;
}

function dress(reply: FastifyReply, page: string): string {
  void reply.headers(HEADERS);
  return page;
}
