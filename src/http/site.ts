import type { Container } from '../container/container.js';
import type { ViewEngine } from '../views/view-engine.js';
import type { RequestContext } from './request-context.js';
import type { UrlBuilder } from './routing/url-builder.js';
import type { VisitorStores } from './session/visitor-state.js';

/** What all requests share. */
export interface Site {
  readonly root: string;
  readonly production: boolean;
  readonly container: Container;
  readonly views: ViewEngine<RequestContext>;
  readonly urls: UrlBuilder;
  readonly stores: VisitorStores;
  readonly aroundRequest: <T>(run: () => Promise<T>) => Promise<T>;
}
