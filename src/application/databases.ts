import { resolve } from 'node:path';
import type { Logger } from 'pino';
import { type ConnectionConfig, connectionSettings, type ConnectionSettings } from '../database/config.js';
import { connectionConfigs } from '../database/databases.js';
import { connect, type Connection } from '../record/connect.js';
import { activeConnection } from '../record/connection.js';
import { onStatement } from '../record/unit/statement-log.js';
import type { AbstractClass } from '../support/types.js';
import type { AppDatabaseConfig } from './config/app-config.js';
import { variable } from './config/environment.js';
import type { Project } from './project.js';

/** The `database` section, with DATABASE_URL filled in and every folder made absolute. */
export function databaseConfig({ root, config: { database = {} } }: Project): AppDatabaseConfig {
  const anchor = (own: ConnectionConfig): ConnectionConfig =>
    own.directory ? { ...own, directory: resolve(root, own.directory) } : own;
  const connections = Object.entries(database.connections ?? {}).map(([name, own]) => [name, anchor(own)]);
  return {
    ...database,
    url: database.url ?? variable('DATABASE_URL'),
    directory: resolve(root, database.directory || '.railkeep/database'),
    connections: Object.fromEntries(connections),
  };
}

export function embeddedDatabases(config: AppDatabaseConfig): ConnectionSettings[] {
  return [...connectionConfigs(config).values()]
    .map(connectionSettings)
    .filter(({ url }) => url === undefined);
}

/** Checks the models and opens every database. */
export async function connectDatabases(
  config: AppDatabaseConfig,
  models: readonly AbstractClass[],
  log: Logger,
): Promise<Connection> {
  const connection = await connect({ ...config, models, log });
  if (!log.isLevelEnabled('debug')) return connection;
  // Parameters are left out: they hold passwords, tokens and personal data.
  const stopLogging = onStatement(({ sql, durationMs }) => {
    log.debug({ durationMs: Math.round(durationMs * 10) / 10 }, '%s', sql);
  });
  return { close: () => connection.close().finally(stopLogging) };
}

/** Rejects unless every configured database answers. */
export async function pingDatabases(): Promise<void> {
  const { databases } = activeConnection();
  await Promise.all(databases.names.map((name) => databases.primary(name).execute('select 1')));
}
