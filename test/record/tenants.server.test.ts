import { connect, createSchema, unitOfWork, withDatabase } from 'railkeep';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { testDatabaseConfig } from '../support/database.js';
import { MODELS, User } from './bookmarks.js';

// The "replica" is a database of its own with other rows, which shows where each read went.
let connection;
let tenants: string[];
beforeAll(async () => {
  const [primary, replica, ...others] = await Promise.all(
    Array.from({ length: 7 }, async () => (await testDatabaseConfig()).url!),
  );
  tenants = others;
  connection = await connect({ url: primary, replicas: [replica!], maxTenantPools: 2, poolSize: 3 });
  for (const url of [primary!, replica!, ...tenants]) await withDatabase(url, () => createSchema(MODELS));
  await User.create({ username: 'primary' });
  await withDatabase(replica!, () => User.create({ username: 'replica' }));
});
afterAll(() => connection.close());

describe('replicas', () => {
  const source = async () => (await User.query().orderBy('id').pluck('username'))[0];

  it("serve a unit's reads until it writes", async () => {
    await unitOfWork(async () => {
      expect(await source()).toBe('replica');
      await User.create({ username: 'replica' });
      expect(await source()).toBe('primary');
    });
  });

  it('are passed over outside a unit, on request, and under an isolation level', async () => {
    const sources = [
      source(),
      unitOfWork(source, { replicas: false }),
      unitOfWork(source, { isolation: 'repeatable read' }),
    ];
    expect(await Promise.all(sources)).toEqual(['primary', 'primary', 'primary']);
  });
});

it('serves more tenants at once than it has pools, and none sees another', async () => {
  const visit = (n: number) => {
    const tenant = n % tenants.length;
    return withDatabase(tenants[tenant]!, () =>
      unitOfWork(async () => {
        await User.create({ username: `${tenant}-${n}` });
        return (await User.findAll()).every((user) => user.username.startsWith(`${tenant}-`));
      }),
    );
  };
  expect(new Set(await Promise.all(Array.from({ length: 50 }, (_, n) => visit(n))))).toEqual(new Set([true]));
  expect(await Promise.all(tenants.map((url) => withDatabase(url, () => User.count())))).toEqual([
    10, 10, 10, 10, 10,
  ]);
});
