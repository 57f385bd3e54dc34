import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AppDatabaseConfig } from '../application/config/app-config.js';
import { variable } from '../application/config/environment.js';
import type { ConnectionConfig } from '../database/config.js';
import { copyEmptyFolder } from '../database/drivers/empty-folder.js';
import { withDatabaseName } from '../database/drivers/server-url.js';
import { openDatabase } from '../database/open-database.js';

/** New, empty databases in place of an application's own: embedded, or on the server at TEST_DATABASE_URL. */
export class TestDatabases {
  readonly #removals: (() => Promise<void>)[] = [];

  /** `configured`, with every connection led to a new database. */
  async replace(configured: AppDatabaseConfig = {}): Promise<AppDatabaseConfig> {
    const connections: Record<string, ConnectionConfig> = {};
    for (const [name, own] of Object.entries(configured.connections ?? {})) {
      connections[name] = { ...own, ...(await this.#create()) };
    }
    return { ...configured, ...(await this.#create()), connections, migrateAtBoot: true };
  }

  async remove(): Promise<void> {
    for (const remove of this.#removals.splice(0)) await remove();
  }

  async #create(): Promise<ConnectionConfig> {
    const server = variable('TEST_DATABASE_URL');
    const place = server === undefined ? await this.#embedded() : await this.#onServer(server);
    return { url: undefined, directory: undefined, ssl: undefined, replicas: undefined, ...place };
  }

  async #embedded(): Promise<ConnectionConfig> {
    const directory = await mkdtemp(join(tmpdir(), 'railkeep-test-'));
    this.#removals.push(() => rm(directory, { recursive: true, force: true }));
    await copyEmptyFolder(directory);
    return { directory };
  }

  async #onServer(url: string): Promise<ConnectionConfig> {
    const name = `railkeep_test_${randomBytes(8).toString('hex')}`;
    await runOnce(url, `create database ${name} template template0`);
    this.#removals.push(() => runOnce(url, `drop database ${name} with (force)`));
    return { url: withDatabaseName(url, name) };
  }
}

async function runOnce(url: string, sql: string): Promise<void> {
  const database = await openDatabase({ url, statementTimeoutMs: 0 });
  await database.executeScript(sql).finally(() => database.close());
}
