import { expect, onTestFinished, test } from 'vitest';
import { copyEmptyFolder } from '../../src/database/drivers/empty-folder.js';
import { Databases } from '../../src/database/databases.js';
import { embeddedDatabaseConfig, openTestDatabase, testDatabaseConfig } from '../support/database.js';
import { failureOf, valueOf } from './helpers.js';

test('a named connection with no URL is embedded in a folder of its own', async () => {
  const { directory } = await embeddedDatabaseConfig();
  await copyEmptyFolder(`${directory}-reports`);
  const config = { ...(await testDatabaseConfig()), directory: `${directory}`, connections: { reports: {} } };
  const databases = await Databases.open(config);
  onTestFinished(() => databases.close());
  await databases.primary('reports').execute('create table totals (n int)');

  expect(databases.names).toEqual(['default', 'reports']);
  expect(databases.replica('reports')).toBe(databases.primary('reports'));
  expect(await valueOf(databases.primary('default'), "select to_regclass('totals')")).toBeNull();
  expect(() => databases.primary('report')).toThrow('Did you mean "reports"?');
  expect(() => databases.replica('postgress://me:hunter2@localhost/a')).toThrow(
    /^(?!.*hunter2)There is no database/,
  );
});

test('when one connection cannot open, the others are closed again', async () => {
  const config = await embeddedDatabaseConfig();
  const error = await failureOf(Databases.open({ ...config, connections: { other: { url: 'nonsense' } } }));
  expect(error.code).toBe('E_CONFIG');
  expect(await valueOf(await openTestDatabase(config), 'select 1')).toBe(1);
});

test.each([
  [{ connections: { default: {} } }, 'Rename "default"'],
  [{ connections: { '../up': {} } }, 'Rename "../up"'],
  [{ replicas: ['postgres://localhost/app'] }, 'has replicas but no "url"'],
  [{ maxTenantPools: 0 }, '"maxTenantPools" must be'],
])('%o is refused', async (config, message) => {
  await expect(Databases.open(config)).rejects.toThrow(message);
});
