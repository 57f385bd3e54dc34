import { beforeAll, beforeEach, expect, test } from 'vitest';
import { MigrationDatabase } from '../../../src/database/migrations/migration-database.js';
import type { Database } from '../../../src/database/types.js';
import { openTestDatabase } from '../../support/database.js';
import { columnOf, emptyDatabase } from '../helpers.js';

let database: Database;
let db: MigrationDatabase;
beforeAll(async () => {
  database = await openTestDatabase();
  db = new MigrationDatabase(database);
});
beforeEach(() => emptyDatabase(database));

const values = () => columnOf(database, 'select v::text from t order by v::text');

async function tableWith(type: string, value: string | null) {
  await db.createTable('t', { v: { type, nullable: true } });
  await db.sql`insert into t values (${value})`;
}

test.each([
  ['varchar(50)', 'abc', 'varchar(51)', 'abc'],
  ['text', 'abc', 'varchar(3)', 'abc'],
  ['text', '12', 'integer', '12'],
  ['text', '1.5', 'numeric(5,2)', '1.50'],
  ['text', '{"a":1}', 'jsonb', '{"a": 1}'],
  ['text', '2020-01-02', 'date', '2020-01-02'],
  ['integer', '1', 'boolean', 'true'],
  ['bigint', '0', 'text', '0'],
  ['numeric', '1.5', 'numeric(5,2)', '1.50'],
  ['numeric(5,2)', '2.00', 'integer', '2'],
  ['date', '2020-01-02', 'timestamptz(3)', '2020-01-02 00:00:00+00'],
  ['uuid', null, 'integer', null],
])('%s %j becomes %s in place', async (from, value, to, result) => {
  await tableWith(from, value);
  await db.changeColumn('t', 'v', { type: to });
  expect(await values()).toEqual([result]);
});

test.each([
  ['text', 'abcd', 'varchar(3)'],
  ['varchar(9)', 'abc ', 'varchar(3)'],
  ['integer', '1234', 'varchar(3)'],
  ['numeric(5,2)', '1.25', 'numeric(5,1)'],
  ['float8', '1.5', 'integer'],
  ['bigint', '9007199254740993', 'float8'],
  ['bigint', '3000000000', 'integer'],
  ['integer', '2', 'boolean'],
  ['text', '1.234', 'numeric(5,2)'],
  ['text', 'abc', 'integer'],
  ['text', '2020-01-02 10:00', 'date'],
  ['timestamptz(3)', '2020-01-02 10:00:00+00', 'date'],
])('%s %j is not cut or rounded to fit %s', async (from, value, to) => {
  await tableWith(from, value);
  await expect(db.changeColumn('t', 'v', { type: to })).rejects.toMatchObject({ code: 'E_DATA_LOSS' });
  expect(await values()).toEqual([value]);
});

test('"using" says how to convert, loss and all', async () => {
  await tableWith('text', 'abcd');
  await db.changeColumn('t', 'v', { type: 'varchar(3)', using: 'left(v, 3)' });
  expect(await values()).toEqual(['abc']);
});

test('a required column asks for a backfill, which does not stay as a default', async () => {
  await tableWith('text', null);
  await expect(db.addColumn('t', 'n', 'integer')).rejects.toThrow(/"t.n" may not be null.*"backfill"/);
  await expect(db.changeColumn('t', 'v', { nullable: false })).rejects.toThrow('"backfill"');
  await db.addColumn('t', 'n', { type: 'integer', backfill: 7 });
  await db.changeColumn('t', 'v', { nullable: false, backfill: "it's" });
  expect(await db.kysely.selectFrom('t').selectAll().execute()).toEqual([{ v: "it's", n: 7 }]);
  await expect(db.sql`insert into t (v) values ('b')`).rejects.toMatchObject({ columns: ['n'] });
});

test('a column that becomes an identity numbers on from its highest value', async () => {
  await tableWith('integer', '41');
  await db.changeColumn('t', 'v', { identity: true, nullable: false });
  expect(await db.sql`insert into t default values returning v`).toEqual([{ v: 42 }]);
});

test('raw SQL keeps values apart from the statement, and backslashes as typed', async () => {
  const text = "1'; drop table t";
  expect(await db.sql`select ${text}::text as text, '1' ~ '\d' as digit`).toEqual([{ text, digit: true }]);
});

test('a misspelt option is refused', async () => {
  await expect(db.addIndex('t', 'v', { uniqe: true } as object)).rejects.toThrow('Did you mean "unique"?');
  await expect(db.createTable('t', { v: { type: 'text', null: true } as any })).rejects.toThrow(
    '"null" is not an option',
  );
});
