import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import type { DatabaseConfig } from '../../src/database/config.js';
import { Databases } from '../../src/database/databases.js';
import { testDatabaseConfig } from '../support/database.js';
import { columnOf, valueOf } from './helpers.js';

const CURRENT = 'select current_database()';
const nameOf = (url: string) => new URL(url).pathname.slice(1);
let control: string, a: string, b: string, c: string;

beforeAll(async () => {
  const url = async () => (await testDatabaseConfig()).url!;
  [control, a, b, c] = await Promise.all([url(), url(), url(), url()]);
});

async function open(config: DatabaseConfig) {
  const databases = await Databases.open({ url: control, ...config });
  onTestFinished(() => databases.close());
  const expectConnected = (...urls: string[]) =>
    vi.waitFor(async () => {
      const active = await columnOf(databases.primary('default'), 'select datname from pg_stat_activity');
      expect([a, b, c].filter((url) => active.includes(nameOf(url)))).toEqual(urls);
    }, 5000);
  return { databases, expectConnected };
}

test('replicas take turns, and an empty URL is none', async () => {
  const { databases } = await open({ replicas: [a, '', b] });
  const seen: string[] = [];
  for (let count = 0; count < 3; count++) seen.push(await valueOf(databases.replica('default'), CURRENT));
  expect(seen).toEqual([a, b, a].map(nameOf));
});

test('the least recently used pool is closed, and its database opens again on demand', async () => {
  const { databases, expectConnected } = await open({ maxTenantPools: 2 });
  const held = databases.primary(b);
  for (const url of [a, b, a, c]) await databases.primary(url).execute('select 1');
  await expectConnected(a, c);
  expect(databases.replica(b)).toBe(held);
  expect(await valueOf(held, CURRENT)).toBe(nameOf(b));
  await expectConnected(b, c);
});

test('a pool in use stays open past the limit, until it is idle', async () => {
  const { databases, expectConnected } = await open({ maxTenantPools: 1 });
  const [first, second] = [await databases.primary(a).begin(), await databases.primary(b).begin()];
  await databases.primary(c).execute('select 1');
  await expectConnected(a, b);
  expect(await valueOf(first, CURRENT)).toBe(nameOf(a));
  await first.commit();
  await second.commit();
  await expectConnected(b);
});

test('concurrent statements each reach their own tenant, and none does after closing', async () => {
  const { databases } = await open({ maxTenantPools: 1, poolSize: 2 });
  const urls = Array.from({ length: 60 }, (_, index) => [a, b, c][index % 3]!);
  expect(await Promise.all(urls.map((url) => valueOf(databases.primary(url), CURRENT)))).toEqual(
    urls.map(nameOf),
  );
  await databases.close();
  await expect(databases.primary(a).execute('select 1')).rejects.toThrow('has been closed');
});
