import { constantHelpers, STANDARD_HELPERS } from '../views/helpers/standard-helpers.js';
import { type BuiltInComponent, ViewEngine } from '../views/view-engine.js';
import { flashMessages } from './components/flash-messages.js';
import { grid } from './components/grid.js';
import { pagination } from './components/pagination.js';
import { REQUEST_HELPERS } from './helpers/request-helpers.js';
import { urlHelpers } from './helpers/url-helpers.js';
import type { PublicFiles } from './public-files.js';
import type { RequestContext } from './request-context.js';
import { provideTemplates } from './routing/provide-templates.js';
import { checkTemplates } from './routing/check-templates.js';
import type { Route, RouteRescue } from './routing/route.js';
import type { UrlBuilder } from './routing/url-builder.js';
import type { WebServerOptions } from './web-server-options.js';

export const BUILT_IN_COMPONENTS: Readonly<Record<string, BuiltInComponent>> = {
  flash: flashMessages,
  grid,
  pagination,
};

/** What the views are made from, besides the server's options. */
export interface ViewParts {
  readonly roots: readonly string[];
  readonly routes: readonly Route[];
  /** The application's own. */
  readonly rescues: readonly RouteRescue[];
  readonly helperNames: readonly string[];
  readonly urls: UrlBuilder;
  readonly files: PublicFiles;
}

/** The view engine, with the built-in helpers and components. */
export function createViews(
  options: WebServerOptions,
  { roots, routes, rescues, helperNames, urls, files }: ViewParts,
): ViewEngine<RequestContext> {
  const views = new ViewEngine<RequestContext>({
    roots,
    source: options.source ?? 'src',
    production: options.mode === 'production',
    classes: options.classes,
    builtIns: {
      ...STANDARD_HELPERS,
      ...constantHelpers(urlHelpers(urls, files, false)),
      ...REQUEST_HELPERS,
      ...options.helpers,
    },
    builtInComponents: BUILT_IN_COMPONENTS,
    pageHelperNames: helperNames,
  });
  provideTemplates(routes, views.templates);
  checkTemplates(routes, rescues, views.templates);
  return views;
}
