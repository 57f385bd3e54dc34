import type { Logger } from 'pino';
import { authFeature } from '../auth/auth-feature.js';
import { DatabaseSessions } from '../auth/database-sessions.js';
import { subscriptionsOf } from '../events/on-event.js';
import { subscribe } from '../events/subscribe.js';
import { formHelpers } from '../forms/form-helpers.js';
import type { WebServer, WebServerOptions } from '../http/web-server-options.js';
import { MailFeature } from '../mail/mail-feature.js';
import { DatabaseRateCounter } from '../rate-limits/database-rate-counter.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import { serverAddress, variable } from './config/environment.js';
import type { Project } from './project.js';

/** Authentication, database sessions, rate limits, mail and event handlers, as one application has them. */
export interface Features {
  /** What they need of the web server. */
  readonly options: Pick<
    WebServerOptions,
    'settings' | 'helpers' | 'builtIn' | 'sessionRows' | 'rateCounter' | 'jobClasses'
  >;
  /** Is given each line of the log, where errors are mailed. */
  readonly watchLog: ((line: string) => void) | undefined;
  start(web: WebServer): Promise<void>;
  stop(): Promise<void>;
}

export function createFeatures(
  { config, root, mode }: Project,
  classes: readonly DiscoveredClass[],
  secrets: readonly string[],
  log: Logger,
): Features {
  const sessions = config.session?.store === 'database' ? new DatabaseSessions() : undefined;
  const auth = authFeature(config.auth, secrets, sessions);
  const url = config.mail?.url?.trim() || variable('SMTP_URL');
  const mail = new MailFeature({ config: { ...config.mail, url }, root, mode, log });
  const subscriptions = subscriptionsOf(classes.map(({ type }) => type));
  let rateCounter: DatabaseRateCounter | undefined;
  let unsubscribe: (() => void) | undefined;

  return {
    options: {
      helpers: { ...formHelpers, ...auth.helpers },
      settings: { ...config, origin: originFor(config, mode) },
      sessionRows: sessions,
      rateCounter: () => (rateCounter = new DatabaseRateCounter()),
      jobClasses: subscriptions.map(({ type }) => type),
      builtIn(services, rendering) {
        auth.install(services);
        mail.install(services, rendering);
      },
    },
    watchLog: mail.reports?.watch.bind(mail.reports),
    async start({ fastify, container }) {
      mail.attach(fastify, container);
      unsubscribe = subscribe(subscriptions, container);
      await sessions?.start(log);
      await rateCounter?.start(log);
    },
    async stop() {
      unsubscribe?.();
      await sessions?.stop();
      await rateCounter?.stop();
      await mail.close();
    },
  };
}

/** Outside production it is this machine, so that a link in a previewed mail leads back here. */
function originFor({ origin }: Project['config'], mode: Project['mode']): string | undefined {
  const given = origin?.trim() || variable('APP_ORIGIN');
  return given ?? (mode === 'production' ? undefined : `http://localhost:${serverAddress().port}`);
}
