import { isAbsolute, posix } from 'node:path';
import type { ConnectionConfig } from '../../database/config.js';
import { ConfigError } from '../../support/errors.js';
import { isPlainObject } from '../../support/objects.js';
import type { AppConfig, AppDatabaseConfig } from './app-config.js';
import { type Checks, count, flag, list, must, named, object, section, text } from './checks.js';
import { FEATURE_CHECKS } from './feature-checks.js';

const CONNECTION: Checks<ConnectionConfig> = {
  url: text,
  directory: text,
  poolSize: count,
  connectionTimeoutMs: count,
  statementTimeoutMs: count,
  preparedStatements: flag,
  ssl: must('true, false or TLS options', (value) => typeof value === 'boolean' || isPlainObject(value)),
  replicas: list,
};

// Every setting of app.config.ts.
const checkSettings = section<AppConfig>({
  source: must('a folder inside the application, such as "src"', isSubfolder),
  database: section<AppDatabaseConfig>({
    ...CONNECTION,
    connections: named(section(CONNECTION)),
    maxTenantPools: count,
    pluralizeTables: flag,
    migrateAtBoot: flag,
  }),
  shutdownTimeoutMs: count,
  ...FEATURE_CHECKS,
  session: object,
  limits: object,
  timeouts: object,
  locale: text,
  timeZone: text,
  headers: named(must('text or false', (value) => typeof value === 'string' || value === false)),
  trustProxy: must('true, false, an address or a list of them', (value) =>
    typeof value === 'boolean' ? true : [value].flat().every((each) => typeof each === 'string'),
  ),
});

// These differ from one machine to the next, so they have no place in a file that is committed.
const FROM_ENVIRONMENT = { port: 'PORT', host: 'HOST', secret: 'APP_SECRET', logLevel: 'LOG_LEVEL' };

/** Checks what app.config.ts exports. */
export function checkConfig(config: unknown): AppConfig {
  if (!isPlainObject(config)) {
    throw new ConfigError('app.config.ts must export its settings: "export default defineConfig({})".');
  }
  for (const [key, variable] of Object.entries(FROM_ENVIRONMENT)) {
    if (!(key in config)) continue;
    throw new ConfigError(
      `In app.config.ts, there is no setting "${key}". Set ${variable} in the environment or in .env.`,
    );
  }
  checkSettings(config, '');
  return config;
}

/** The source folder, from the root, with forward slashes and none at its end. */
export const sourceFolder = (source = 'src'): string => posix.join(source.replaceAll('\\', '/'), '.');

function isSubfolder(value: unknown): boolean {
  return typeof value === 'string' && !isAbsolute(value) && !/^\.\.?(\/|$)/.test(sourceFolder(value));
}
