import { buildContainer } from '../container/build-container.js';
import type { Lifetime } from '../container/service-token.js';
import type { AbstractClass } from '../support/types.js';
import type { HelperFactory } from '../views/template-helper.js';
import { ViewEngine } from '../views/view-engine.js';
import { createFastify } from './create-fastify.js';
import { Dispatcher } from './dispatcher.js';
import { PublicFiles } from './public-files.js';
import { registerRoutes } from './register-routes.js';
import { RequestContext } from './request-context.js';
import { fromFastify } from './rescues/from-fastify.js';
import { checkTemplates } from './routing/check-templates.js';
import { compileRoutes } from './routing/compile-routes.js';
import { Resource } from './routing/resource.js';
import type { Route } from './routing/route.js';
import { UrlBuilder } from './routing/url-builder.js';
import { createVisitorStores } from './session/visitor-state.js';
import type { RouteSummary, WebServer, WebServerOptions } from './web-server-options.js';
import { resolveSettings } from './web-settings.js';

const REQUEST_HELPERS: Record<string, HelperFactory<RequestContext>> = {
  flash: ({ context }) => context.flash,
  csrfToken: ({ context }) => context.csrfToken.bind(context),
  cspNonce: ({ context }) => context.cspNonce.bind(context),
};

/** Checks an application's controllers, services and templates, and puts them on a Fastify instance. */
export async function createWebServer(options: WebServerOptions): Promise<WebServer> {
  const { root, source = 'src', logger, healthCheck, install, aroundRequest = (run) => run() } = options;
  const production = options.mode === 'production';
  const settings = resolveSettings(options.settings);
  const stores = createVisitorStores(settings.session, options.secrets);

  const classes = options.classes.map(({ type }) => type);
  const routes = compileRoutes(classes);
  const resources = Resource.group(routes);
  const builtIns = { ...REQUEST_HELPERS, ...options.helpers };
  const views = new ViewEngine({ root, source, production, classes: options.classes, builtIns });
  checkTemplates(routes, views.templates);
  const files = new PublicFiles(root, production);
  const fastify = await createFastify(logger, settings, production);

  // Last, since it builds the singletons, which a later failure would leave undisposed.
  const roles = new Map([...routes.flatMap(servicesOf), ...views.services]);
  const container = await buildContainer({ logger, classes, roles, supplied: [RequestContext], install });

  const urls = new UrlBuilder(routes);
  const dispatcher = new Dispatcher({ root, production, container, views, urls, stores, aroundRequest });
  fastify.setErrorHandler((error, _request, reply) =>
    dispatcher.refuse(fromFastify(error, settings.limits), reply),
  );
  registerRoutes(fastify, { resources, dispatcher, files, healthCheck });

  async function close(): Promise<void> {
    try {
      await fastify.close();
    } finally {
      await dispatcher.idle();
      await container.dispose();
    }
  }
  return { fastify, routes: routes.map(summaryOf), container, close };
}

function servicesOf({ controller, filters }: Route): (readonly [AbstractClass, Lifetime])[] {
  const filterTypes = Object.values(filters).flatMap((uses) => uses.map(({ type }) => type));
  return [controller, ...filterTypes].map((type) => [type, 'perRequest']);
}

function summaryOf({ verb, path, controller, action }: Route): RouteSummary {
  return { method: verb, path, controller: controller.name, action };
}
