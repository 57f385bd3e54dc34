import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import type { Container } from '../container/container.js';
import type { ServiceRegistry } from '../container/installer.js';
import type { Awaitable } from '../support/types.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import type { HelperFactory } from '../views/template-helper.js';
import type { RequestContext } from './request-context.js';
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
  readonly aroundRequest?: <T>(run: () => Promise<T>) => Promise<T>;
  /** `GET /up` answers 503 when this rejects. */
  readonly healthCheck?: () => Promise<void>;
  /** Built-in template helpers, by name. */
  readonly helpers?: Readonly<Record<string, HelperFactory<RequestContext>>>;
  /** Registers services after the application's installers, replacing theirs. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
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
