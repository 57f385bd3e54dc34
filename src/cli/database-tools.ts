import { databaseConfig } from '../application/databases.js';
import { discoverClasses, modelsAmong } from '../application/discover.js';
import type { Project } from '../application/project.js';
import type { ConnectionConfig } from '../database/config.js';
import { connectionConfigs, Databases } from '../database/databases.js';
import type { TableDefinition } from '../database/schema/definitions.js';
import { useNaming } from '../record/mapping/registry.js';
import { tablesByDatabase } from '../record/schema/schema-tools.js';
import { suggest } from '../support/suggest.js';
import type { AbstractClass } from '../support/types.js';
import { CommandError } from './errors.js';
import { progress } from './output.js';

export interface DatabaseOption {
  /** What followed `--database`. */
  readonly database?: string;
}

/** The connection called `name`, or with none, all of them. */
export function chooseConnections(project: Project, name: string | undefined): Map<string, ConnectionConfig> {
  const all = connectionConfigs(databaseConfig(project));
  if (name === undefined) return all;
  const config = all.get(name);
  if (config !== undefined) return new Map([[name, config]]);
  throw new CommandError(`app.config.ts has no database connection "${name}".${suggest(name, all.keys())}`);
}

export async function loadModels(project: Project): Promise<AbstractClass[]> {
  useNaming({ pluralizeTables: project.config.database?.pluralizeTables ?? true });
  return modelsAmong(await discoverClasses(project));
}

/** The tables that the models need, by connection. */
export async function loadTables(project: Project): Promise<Map<string, TableDefinition[]>> {
  const tables = tablesByDatabase(await loadModels(project), 'default');
  for (const name of tables.keys()) chooseConnections(project, name);
  return tables;
}

/** Opens the databases as they are: nothing is migrated, and no model is loaded. */
export async function withDatabases<T>(
  project: Project,
  work: (databases: Databases) => Promise<T>,
): Promise<T> {
  const databases = await Databases.open(databaseConfig(project), { log: progress });
  return work(databases).finally(() => databases.close());
}
