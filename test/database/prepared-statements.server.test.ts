import { expect, test } from 'vitest';
import { openTestDatabase } from '../support/database.js';

async function open(config = {}) {
  const database = await openTestDatabase({ poolSize: 1, ...config });
  await database.executeScript(
    'create table items (id integer, price integer); insert into items values (1, 5)',
  );
  const prepared = async () => (await database.execute('table pg_prepared_statements')).rowCount;
  return { database, prepared };
}

const PRICE = 'select price from items where id = $1';

test('a statement is prepared once, and only so many are', async () => {
  const { database, prepared } = await open();
  for (let n = 0; n < 3; n++) expect((await database.execute(PRICE, [1])).rows).toEqual([[5]]);
  expect(await prepared()).toBe(1);
  for (let n = 0; n < 300; n++) expect((await database.execute(`select ${n}`)).rows).toEqual([[n]]);
  expect(await prepared()).toBe(200);
});

test('none is with the switch off', async () => {
  const { database, prepared } = await open({ preparedStatements: false });
  await database.execute(PRICE, [1]);
  expect(await prepared()).toBe(0);
});

test.each([
  ['its result', 'alter table items alter price type text', 1, '5'],
  ['the type of a parameter', "alter table items alter id type text using 'a'", 'a', 5],
  ['the range of a parameter', 'alter table items alter id type bigint using 9999999999', 9999999999n, 5],
  ['what the server has kept, as a pooler does', 'deallocate all', 1, 5],
])('a statement survives a change of %s, in a transaction too', async (_, change, id, price) => {
  for (const inTransaction of [false, true]) {
    const { database } = await open();
    await database.execute(PRICE, [1]);
    await database.executeScript(change);
    const transaction = inTransaction ? await database.begin({ isolation: 'serializable' }) : undefined;
    const executor = transaction ?? database;
    for (let n = 0; n < 2; n++) expect((await executor.execute(PRICE, [id])).rows).toEqual([[price]]);
    expect((await executor.execute('show transaction_isolation')).rows).toEqual([
      [inTransaction ? 'serializable' : 'read committed'],
    ]);
    await transaction?.commit();
  }
});

test('a statement that is wrong fails each time with its own error, and writes nothing', async () => {
  const { database } = await open();
  for (let n = 0; n < 2; n++) {
    await expect(database.execute('select nothing from items')).rejects.toMatchObject({ sqlState: '42703' });
    await expect(database.execute('insert into items values (2, 1), (3, 1 / $1)', [0])).rejects.toMatchObject(
      { sqlState: '22012' },
    );
  }
  expect((await database.execute('select id from items')).rows).toEqual([[1]]);
});

test('a statement gives the present types, though a pooler has prepared it afresh under its old name', async () => {
  const { database } = await open();
  await database.execute(PRICE, [1]);
  const [name] = (await database.execute('table pg_prepared_statements')).rows[0]!;
  await database.executeScript(
    `alter table items alter price type text using 'free'; deallocate all; prepare "${String(name)}" as ${PRICE}`,
  );
  expect((await database.execute(PRICE, [1])).rows).toEqual([['free']]);
});
