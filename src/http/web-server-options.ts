import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import type { ContainerOptions } from '../container/build-container.js';
import type { Container } from '../container/container.js';
import type { ServiceRegistry } from '../container/installer.js';
import type { Locales } from '../i18n/locales.js';
import type { AbstractClass, Awaitable } from '../support/types.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import type { HelperFactory } from '../views/template-helper.js';
import type { ViewEngine } from '../views/view-engine.js';
import type { PublicFiles } from './public-files.js';
import type { HttpRequest, RequestContext } from './request-context.js';
import type { UrlBuilder } from './routing/url-builder.js';
import type { RateCounter } from './security/rate-limits.js';
import type { SessionRows } from './session/row-keeper.js';
import type { WebSettings } from './web-settings.js';

/** What `createWebServer` takes. */
export interface WebServerOptions {
  /** The absolute path of the folder that holds views/, layouts/, rescues/, components/ and public/. */
  readonly root: string;
  /** The folder of the TypeScript source, from the root; `src` unless given. Helpers are in its helpers/. */
  readonly source?: string;
  readonly mode: 'development' | 'test' | 'production';
  /** A pino logger. */
  readonly logger: FastifyBaseLogger;
  /** At least one. The first encrypts cookies; any of them decrypts. */
  readonly secrets: readonly string[];
  readonly settings?: WebSettings;
  /** Every class that the application exports. Those that play no part in the web are passed over. */
  readonly classes: readonly DiscoveredClass[];
  /**
   * Wraps filters, binding, action and view. An error passes out through it; the rescue then renders in a
   * fresh call. The session is written and the reply sent only once it resolves.
   */
  readonly aroundRequest?: <T>(run: () => Awaitable<T>, request: HttpRequest) => Promise<T>;
  /** `GET /up` answers 503 when this rejects. */
  readonly healthCheck?: () => Promise<void>;
  /** Where sessions are kept, if not in their cookie. */
  readonly sessionRows?: SessionRows | undefined;
  /** Gives the place where requests are counted. It is called only if an action has a `@RateLimit`. */
  readonly rateCounter?: () => RateCounter;
  /** Classes that something outside a request asks the container for. They are per-request unless they say. */
  readonly jobClasses?: readonly AbstractClass[];
  /** Built-in template helpers, by name. */
  readonly helpers?: Readonly<Record<string, HelperFactory<RequestContext>>>;
  /** Registers Railkeep's own services, which the application's installers may replace. */
  readonly builtIn?: (services: ServiceRegistry, rendering: Rendering) => void;
  /** Registers services after the application's installers, replacing theirs. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
  /** For a server that is only to be checked: is given the services, none of which is then built. */
  readonly examineServices?: ContainerOptions['examine'];
}

/** What it takes to render a page that is not a request's, such as a mail. */
export interface Rendering {
  readonly views: ViewEngine<RequestContext>;
  readonly urls: UrlBuilder;
  readonly files: PublicFiles;
  readonly locales: Locales;
}

/** One line of the route list. */
export interface RouteSummary {
  readonly method: string;
  readonly path: string;
  /** The name of the class. */
  readonly controller: string;
  readonly action: string;
}

/** What `createWebServer` gives. */
export interface WebServer {
  /** Neither listening nor ready yet, so plugins can still be registered. */
  readonly fastify: FastifyInstance;
  readonly routes: readonly RouteSummary[];
  readonly container: Container;
  /** Stops listening, waits for running requests, then disposes the singletons. */
  close(): Promise<void>;
}
