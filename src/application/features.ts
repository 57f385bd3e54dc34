import type { Logger } from 'pino';
import { authFeature } from '../auth/auth-feature.js';
import { DatabaseSessions } from '../auth/database-sessions.js';
import { subscriptionsOf } from '../events/on-event.js';
import { subscribe } from '../events/subscribe.js';
import { formHelpers } from '../forms/form-helpers.js';
import type { WebServer, WebServerOptions } from '../http/web-server-options.js';
import { MailFeature } from '../mail/mail-feature.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import { variable } from './config/environment.js';
import type { Project } from './project.js';

/** Authentication, database sessions, mail and event handlers, as one application has them. */
export interface Features {
  /** What they need of the web server. */
  readonly options: Pick<WebServerOptions, 'helpers' | 'builtIn' | 'sessionRows' | 'jobClasses'>;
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
  let unsubscribe: (() => void) | undefined;

  return {
    options: {
      helpers: { ...formHelpers, ...auth.helpers },
      sessionRows: sessions,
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
    },
    async stop() {
      unsubscribe?.();
      await sessions?.stop();
      await mail.close();
    },
  };
}
