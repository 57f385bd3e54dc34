import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { ConnectionConfig } from '../../src/database/config.js';
import { copyEmptyFolder } from '../../src/database/drivers/empty-folder.js';
import { withDatabaseName } from '../../src/database/drivers/server-url.js';
import { openDatabase } from '../../src/database/open-database.js';
import type { Database } from '../../src/database/types.js';

const serverUrl = process.env.DATABASE_URL?.trim() ?? '';

/** Whether the suite is running on a PostgreSQL server, as opposed to the embedded database. */
export const onServer = serverUrl !== '';

const cleanUps: (() => Promise<unknown>)[] = [];

// Registered on import, so it runs after the test file's own hooks.
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** An empty folder that is removed after the test file. */
export async function temporaryFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'railkeep-test-'));
  cleanUps.push(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** A fresh embedded database, whichever driver the suite is on. */
export async function embeddedDatabaseConfig(): Promise<{ directory: string }> {
  const directory = join(await temporaryFolder(), 'database');
  await copyEmptyFolder(directory);
  return { directory };
}

/** A fresh, empty database on the driver under test, which is removed after the test file. */
export async function testDatabaseConfig(): Promise<ConnectionConfig> {
  if (!onServer) return embeddedDatabaseConfig();
  const name = `railkeep_test_${randomBytes(8).toString('hex')}`;
  await administer(`create database ${name} template template0`);
  cleanUps.push(() => administer(`drop database if exists ${name} with (force)`));
  return { url: withDatabaseName(serverUrl, name) };
}

/** Opens a fresh database, and closes it after the test file. */
export async function openTestDatabase(config: ConnectionConfig = {}): Promise<Database> {
  const given = config.url !== undefined || config.directory !== undefined;
  const database = await openDatabase(given ? config : { ...(await testDatabaseConfig()), ...config });
  cleanUps.push(() => database.close());
  return database;
}

/** Runs a statement on the server, outside any test's database. */
export async function administer(sql: string): Promise<void> {
  const server = await openDatabase({ url: serverUrl, statementTimeoutMs: 0 });
  await server.execute(sql).finally(() => server.close());
}
