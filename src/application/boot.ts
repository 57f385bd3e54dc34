import type { Logger } from 'pino';
import { createWebServer } from '../http/create-web-server.js';
import type { WebServer, WebServerOptions } from '../http/web-server-options.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import type { AppDatabaseConfig } from './config/app-config.js';
import { secretsFor } from './config/secrets.js';
import { createLogger, type LogOutput } from './create-logger.js';
import { connectDatabases, databaseConfig, embeddedDatabases, pingDatabases } from './databases.js';
import { discoverClasses, loadMigrations, modelsAmong } from './discover.js';
import { createFeatures, type Features } from './features.js';
import { prepareSchema } from './prepare-schema.js';
import type { Project } from './project.js';
import { declareRepositories } from './repositories.js';
import { inRequestUnit } from './request-unit.js';

export interface BootOptions {
  /** Used in place of the configured databases. */
  readonly database?: AppDatabaseConfig;
  readonly logTo?: LogOutput | undefined;
  /** Registers services after the application's installers, replacing theirs. */
  readonly install?: WebServerOptions['install'];
}

/** An application that is ready for requests, and not yet listening. */
export interface Application {
  readonly project: Project;
  readonly log: Logger;
  readonly classes: readonly DiscoveredClass[];
  readonly web: WebServer;
  /** Waits for running requests, disposes the services, then closes the databases. */
  close(): Promise<void>;
}

/** Loads and checks an application's code, opens its databases, and wires the two to a web server. */
export async function boot(project: Project, options: BootOptions = {}): Promise<Application> {
  const { root, source, mode, config } = project;
  const secrets = secretsFor(mode, root);
  const watch = config.mail?.errorsTo ? (line: string) => features?.watchLog?.(line) : undefined;
  let features: Features | undefined;
  const log = await createLogger(mode, options.logTo, watch);
  const classes = await discoverClasses(project);
  const migrations = await loadMigrations(project);
  const models = modelsAmong(classes);
  declareRepositories(classes.map(({ type }) => type));

  const database = options.database ?? databaseConfig(project);
  if (mode === 'production' && embeddedDatabases(database).length > 0) log.warn(EMBEDDED_IN_PRODUCTION);
  const connection = await connectDatabases(database, models, log);
  try {
    await prepareSchema({ mode, migrateAtBoot: database.migrateAtBoot ?? true, migrations, models, log });
    features = createFeatures(project, classes, secrets, log);
    const web = await createWebServer({
      ...features.options,
      root,
      source,
      mode,
      logger: log,
      secrets,
      classes,
      aroundRequest: inRequestUnit,
      healthCheck: pingDatabases,
      install: options.install,
    });

    let closing: Promise<void> | undefined;
    const close = (): Promise<void> =>
      (closing ??= web
        .close()
        .finally(() => features?.stop())
        .finally(() => connection.close()));
    await features.start(web).catch((error: unknown) => close().then(() => Promise.reject(error)));
    return { project, log, classes, web, close };
  } catch (error) {
    await connection.close();
    throw error;
  }
}

const EMBEDDED_IN_PRODUCTION =
  'This server uses the embedded database, which serves one process and one statement at a time, from a ' +
  'local folder that must be kept. Set DATABASE_URL to use a PostgreSQL server.';
