import { createStatements, dropStatements } from '../../database/schema/ddl.js';
import type { TableDefinition } from '../../database/schema/definitions.js';
import { runSqlFile as runFileOn } from '../../database/schema/sql-file.js';
import { verifySchema as verifyOn } from '../../database/schema/verify-schema.js';
import type { Database } from '../../database/types.js';
import type { AbstractClass } from '../../support/types.js';
import { activeConnection } from '../connection.js';
import { ambient } from '../unit/ambient.js';
import { modelTables } from './model-tables.js';

// Each of these runs in a transaction of its own, outside any unit of work.
// Those that take models also cover the classes related to them.

const script = (statements: readonly string[]): string => statements.map((each) => `${each};\n`).join('\n');

/**
 * Creates the tables of models, for tests and scripts. An application uses migrations.
 *
 * @example
 * ```ts
 * await createSchema([User, Link]);
 * ```
 */
export async function createSchema(models: Iterable<AbstractClass>): Promise<void> {
  for (const [database, tables] of placesOf(models))
    await database.executeScript(script(createStatements(tables)));
}

/**
 * Drops the tables of models, with all their rows.
 *
 * @example
 * ```ts
 * await dropSchema([User, Link]);
 * ```
 */
export async function dropSchema(models: Iterable<AbstractClass>): Promise<void> {
  for (const [database, tables] of placesOf(models))
    await database.executeScript(script(dropStatements(tables)));
}

/**
 * The SQL that `createSchema` would run on one database, or with `drop`, that `dropSchema` would.
 *
 * @example
 * ```ts
 * console.log(schemaScript([User, Link]));
 * ```
 */
export function schemaScript(
  models: Iterable<AbstractClass>,
  { database = 'default', drop = false }: { readonly database?: string; readonly drop?: boolean } = {},
): string {
  const tables = tablesByDatabase(models, 'default').get(database) ?? [];
  return script(drop ? dropStatements(tables) : createStatements(tables));
}

/**
 * What the live databases lack for the models, as sentences; empty if nothing.
 *
 * @example
 * ```ts
 * for (const problem of await verifySchema([User, Link])) console.warn(problem);
 * ```
 */
export async function verifySchema(models: Iterable<AbstractClass>): Promise<string[]> {
  const problems: string[] = [];
  for (const [database, tables] of placesOf(models)) problems.push(...(await verifyOn(database, tables)));
  return problems;
}

/**
 * Runs a file of SQL on the current database. An error gives the line.
 *
 * @example
 * ```ts
 * await runSqlFile('db/countries.sql');
 * ```
 */
export async function runSqlFile(path: string | URL): Promise<void> {
  await runFileOn(activeConnection().databases.primary(ambient().database), path);
}

/** The models' tables by database, with those of models that name none under `fallback`. */
export function tablesByDatabase(
  models: Iterable<AbstractClass>,
  fallback: string,
): Map<string, TableDefinition[]> {
  const merged = new Map<string, TableDefinition[]>();
  for (const [name = fallback, tables] of modelTables(models))
    merged.set(name, [...(merged.get(name) ?? []), ...tables]);
  return merged;
}

function placesOf(models: Iterable<AbstractClass>): [Database, TableDefinition[]][] {
  const { databases } = activeConnection();
  return [...tablesByDatabase(models, ambient().database)].map(([name, tables]) => [
    databases.primary(name),
    tables,
  ]);
}
