import { expect, test } from 'vitest';
import type { Migration } from '../../../src/database/migrations/migration.js';
import { Migrator } from '../../../src/database/migrations/migrator.js';
import { openTestDatabase, testDatabaseConfig } from '../../support/database.js';

test('servers that start at once run each migration once, however slow', async () => {
  const migrations: Migration[] = [
    { name: '1', up: (db) => db.script('select pg_sleep(1.2); create table links (title text)') },
    { name: '2', transaction: false, up: (db) => db.addIndex('links', 'title', { concurrently: true }) },
  ];
  const config = { ...(await testDatabaseConfig()), poolSize: 1, statementTimeoutMs: 1000 };
  const servers = await Promise.all([1, 2, 3].map(() => openTestDatabase(config)));
  const applied = await Promise.all(servers.map((server) => new Migrator(server, migrations).migrate()));
  expect(applied.flat()).toEqual(['1', '2']);
});
