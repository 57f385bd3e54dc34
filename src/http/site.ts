import type { Container } from '../container/container.js';
import type { Locales } from '../i18n/locales.js';
import type { Awaitable } from '../support/types.js';
import type { ViewEngine } from '../views/view-engine.js';
import type { HttpRequest, RequestContext } from './request-context.js';
import type { RouteRescue } from './routing/route.js';
import type { UrlBuilder } from './routing/url-builder.js';
import type { RateCounter } from './security/rate-limits.js';
import type { VisitorStores } from './session/visitor-state.js';
import type { Limits } from './web-settings.js';

/** What all requests share. */
export interface Site {
  readonly root: string;
  readonly production: boolean;
  readonly container: Container;
  readonly views: ViewEngine<RequestContext>;
  readonly urls: UrlBuilder;
  readonly stores: VisitorStores;
  readonly rateCounter: RateCounter | undefined;
  readonly locales: Locales;
  readonly limits: Limits;
  /** Undefined in development, where an action may be waiting at a breakpoint. */
  readonly actionMs: number | undefined;
  /** The rescues for the whole application. */
  readonly rescues: readonly RouteRescue[];
  /** Aborts when the server begins to stop. */
  readonly stopping: AbortSignal;
  /** Text that changes when a template, script or style sheet does. */
  readonly release: () => string;
  readonly aroundRequest: <T>(run: () => Awaitable<T>, request: HttpRequest) => Promise<T>;
}
