import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { buildContainer } from '../container/build-container.js';
import type { Lifetime } from '../container/service-token.js';
import { Locales } from '../i18n/locales.js';
import type { AbstractClass } from '../support/types.js';
import { applicationDeclarations } from './actions/application-declarations.js';
import { etagOf } from './caching/conditional.js';
import { createFastify } from './create-fastify.js';
import { createViews } from './create-views.js';
import { Dispatcher } from './dispatcher.js';
import { packageRoots } from './packages.js';
import { PublicFiles } from './public-files.js';
import { registerRoutes } from './register-routes.js';
import { RequestContext } from './request-context.js';
import { fromFastify } from './rescues/from-fastify.js';
import { compileRescues } from './routing/action-target.js';
import { compileRoutes } from './routing/compile-routes.js';
import { Resource } from './routing/resource.js';
import type { ActionTarget, Route, RouteRescue } from './routing/route.js';
import { UrlBuilder } from './routing/url-builder.js';
import { Urls } from './routing/urls.js';
import { createVisitorStores } from './session/visitor-state.js';
import type { Rendering, RouteSummary, WebServer, WebServerOptions } from './web-server-options.js';
import { resolveSettings } from './web-settings.js';

/** Checks an application's controllers, services and templates, and puts them on a Fastify instance. */
export async function createWebServer(options: WebServerOptions): Promise<WebServer> {
  const { root, logger, healthCheck, aroundRequest = async (run) => run() } = options;
  const production = options.mode === 'production';
  const settings = resolveSettings(options.settings);
  const { basePath } = settings;
  const stores = createVisitorStores(settings.session, options.secrets, options.sessionRows);
  const roots = [root, ...packageRoots(options.settings?.packages ?? [])];

  const locales = new Locales(join(root, 'locales'), options.settings ?? {}, options.mode === 'development');
  const classes = options.classes.map(({ type }) => type);
  const application = applicationDeclarations(options.settings ?? {});
  const routes = compileRoutes(classes, application);
  const rescues = compileRescues(application.rescues);
  const resources = Resource.group(routes);
  const targets = targetsOf(routes, rescues);
  const urls = new UrlBuilder(routes, settings);
  const files = new PublicFiles(roots, basePath, production);
  const helperNames = targets.flatMap(({ helpers }) => [...(helpers?.keys() ?? [])]);
  const views = createViews(options, { roots, routes, rescues, helperNames, urls, files });
  const rendering = { views, urls, files, locales };
  const hasPlugins = options.settings?.fastify !== undefined;
  const fastify = await createFastify(logger, settings, { production, hasPlugins });

  const perRequest = [
    ...targets.flatMap(classesOf),
    ...routes.flatMap(filtersOf),
    ...(options.jobClasses ?? []),
  ];
  const container = await buildContainer({
    logger,
    classes,
    roles: new Map<AbstractClass, Lifetime>([
      ...perRequest.map((type) => [type, 'perRequest'] as const),
      ...views.services,
    ]),
    supplied: [RequestContext],
    builtIn(services) {
      services.register(Urls, { useValue: new Urls(urls) });
      options.builtIn?.(services, rendering);
    },
    install: options.install,
    examine: options.examineServices,
  });

  const stopper = new AbortController();
  const stopping = stopper.signal;
  setMaxListeners(0, stopping);
  const release = releaseOf(rendering, production);
  const dispatcher = new Dispatcher({
    root,
    production,
    container,
    views,
    urls,
    stores,
    rateCounter: routes.some(({ rateLimits }) => rateLimits.length > 0) ? options.rateCounter?.() : undefined,
    locales,
    limits: settings.limits,
    actionMs: options.mode === 'development' ? undefined : settings.timeouts.actionMs,
    rescues,
    stopping,
    release,
    aroundRequest,
  });
  fastify.addHook('preClose', async () => stopper.abort());
  fastify.setErrorHandler((error, _request, reply) =>
    dispatcher.refuse(fromFastify(error, settings.limits), reply),
  );
  try {
    // Before the routes, since a plugin may watch for each one that is added.
    await options.settings?.fastify?.(fastify);
    await fastify.after();
    registerRoutes(fastify, { resources, basePath, dispatcher, files, healthCheck, stopping });
  } catch (error) {
    await container.dispose();
    throw error;
  }

  async function close(): Promise<void> {
    try {
      await fastify.close();
    } finally {
      await dispatcher.idle();
      await container.dispose();
    }
  }
  return { fastify, routes: routes.map((route) => summaryOf(route, basePath)), container, close };
}

/** The actions, and the methods that rescues call. */
function targetsOf(routes: readonly Route[], rescues: readonly RouteRescue[]): ActionTarget[] {
  const rules = [...rescues, ...routes.flatMap((route) => route.rescues.flat())];
  return [...routes, ...rules.flatMap(({ handler }) => (typeof handler === 'string' ? [] : handler))];
}

const classesOf = ({ controller, helpers }: ActionTarget): AbstractClass[] => [
  controller,
  ...(helpers?.values() ?? []),
];

const filtersOf = ({ filters }: Route): AbstractClass[] =>
  Object.values(filters).flatMap((uses) => uses.map(({ type }) => type));

function releaseOf({ views, files }: Rendering, production: boolean): () => string {
  const digest = (): string => etagOf(JSON.stringify([views.templates.sources(), files.digest()]));
  let kept: string | undefined;
  return production ? () => (kept ??= digest()) : digest;
}

function summaryOf({ verb, path, controller, action }: Route, basePath: string): RouteSummary {
  return { method: verb, path: basePath + path, controller: controller.name, action };
}
