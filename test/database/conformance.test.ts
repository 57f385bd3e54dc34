import fc from 'fast-check';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import * as errors from '../../src/database/errors.js';
import { createKysely } from '../../src/database/kysely.js';
import { MAX_PARAMETERS } from '../../src/database/limits.js';
import { quoteIdentifier, quoteLiteral } from '../../src/database/sql.js';
import type { Database } from '../../src/database/types.js';
import { onServer, openTestDatabase } from '../support/database.js';
import { columnOf, failureOf, valueOf } from './helpers.js';

let db: Database;
const names = () => columnOf(db, 'select name from items order by name');
const insert = (name: string) => `insert into items (name) values ('${name}')`;
const runs = { seed: 1, numRuns: 100 };
const anyText = fc.string({ unit: 'binary' }).filter((text) => !text.includes('\0'));

beforeAll(async () => {
  db = await openTestDatabase({ poolSize: 1, connectionTimeoutMs: 2000 });
  await db.executeScript(`
    create table items (id serial primary key, name varchar(20) not null unique, size int check (size > 0));
    create table parts (
      item_id int references items, kept_id int references items on delete restrict,
      late_id int references items deferrable initially deferred, "Order" int, email varchar(50));
    create unique index parts_email on parts ("Order", lower(email))`);
});
beforeEach(() => db.executeScript('delete from parts; delete from items'));
afterEach(() => vi.unstubAllEnvs());

test('the suite is on the driver that it was asked for', () => {
  expect(db.embedded).toBe(!onServer);
});

describe('results', () => {
  test.each([
    ['true', true],
    ['7::int2', 7],
    ['-7::int4', -7],
    ['1000000000000000001::int8', 1000000000000000001n],
    ['0.1::float8 + 0.2::float8', 0.1 + 0.2],
    ["'-Infinity'::float4", -Infinity],
    ['12.50::numeric(5,2)', '12.50'],
    ["'13:04:05'::time", '13:04:05'],
    ["'1 day'::interval", '1 day'],
    [`'{"a":[1,null]}'::jsonb`, { a: [1, null] }],
    [`'"text"'::json`, 'text'],
    ["'\\x00ff'::bytea", new Uint8Array([0, 255])],
    ["'0044-03-15 12:00 BC'::timestamptz", new Date('-000043-03-15T12:00:00Z')],
    ["'2020-01-01 00:00:00.123456'::timestamp", new Date('2020-01-01T00:00:00.123Z')],
    ["'infinity'::timestamptz", new Date(8.64e15)],
    ['null::int', null],
  ])('%s is read alone and in an array', async (sql, value) => {
    expect(await valueOf(db, `select ${sql}`)).toStrictEqual(value);
    expect(await valueOf(db, `select array[${sql}, null]`)).toStrictEqual([value, null]);
  });

  test.each(['Pacific/Kiritimati', 'America/Los_Angeles'])('dates do not move in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    const moment = new Date('1975-05-11T23:30:00Z');
    expect(moment.getTimezoneOffset()).not.toBe(0);
    const { rows } = await db.execute('select $1::date, $2::timestamp, $3::timestamptz', [
      '1975-05-11',
      moment,
      moment,
    ]);
    expect(rows).toEqual([['1975-05-11', moment, moment]]);
  });

  test('a moment is read rightly in a transaction that sets another zone', async () => {
    const transaction = await db.begin();
    await transaction.execute("set local timezone = 'America/St_Johns'");
    const moments = [new Date('1800-01-01T00:00:00Z'), new Date('2020-01-01T00:00:00Z')];
    expect(await valueOf(transaction, 'select $1::timestamptz[]', [moments])).toEqual(moments);
    await transaction.rollback();
  });

  test('columns are named, also with no rows, and rows are counted', async () => {
    expect(await db.execute('select 1 as a, 2 as a where false')).toEqual({
      rows: [],
      columns: ['a', 'a'],
      rowCount: 0,
    });
    expect(await db.execute(`${insert('a')}, ('b')`)).toEqual({ rows: [], columns: [], rowCount: 2 });
    expect((await db.execute('update items set size = 1')).rowCount).toBe(2);
    expect((await db.execute('show timezone')).rowCount).toBe(1);
  });
});

describe('parameters', () => {
  test.each<[string, fc.Arbitrary<unknown>]>([
    ['text', fc.oneof(anyText, fc.constantFrom('NULL', '', '{a,"b"}', '\\', '\uFEFFa', "'"))],
    ['int8', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
    ['float8', fc.double().filter((value) => !Object.is(value, -0))],
    ['bool', fc.boolean()],
    ['bytea', fc.uint8Array()],
    ['timestamptz', fc.date({ min: new Date('-004000-01-01'), noInvalidDate: true })],
  ])('any %s comes back the same as a parameter, in an array and as a literal', async (type, values) => {
    const roundTrip = fc.asyncProperty(values, async (value) => {
      const sql = `select $1::${type}, $2::${type}[], ${quoteLiteral(value)}::${type}`;
      const { rows } = await db.execute(sql, [value, [value, null]]);
      expect(rows).toStrictEqual([[value, [value, null], value]]);
    });
    await fc.assert(roundTrip, runs);
  });

  test('JSON text is stored as the JSON that it spells', async () => {
    expect(await valueOf(db, 'select $1::jsonb', ['[1,"a"]'])).toEqual([1, 'a']);
  });

  test('half a surrogate pair becomes the replacement character', async () => {
    expect(await valueOf(db, 'select $1::text', ['é\uDC00b\uD800'])).toBe('é\uFFFDb\uFFFD');
  });

  test('a list of any length is one parameter', async () => {
    const ids = Array.from({ length: 70_000 }, (_, index) => index);
    expect(await valueOf(db, 'select 69999 = any($1)', [ids])).toBe(true);
    expect(await valueOf(db, 'select 1 = any($1)', [[]])).toBe(false);
  });

  test('the most parameters work, and one more is refused by name', async () => {
    const values = Array.from({ length: MAX_PARAMETERS }, (_, index) => index);
    const sql = `select array[${values.map((index) => `$${index + 1}::int`).join()}]`;
    expect(await valueOf(db, sql, values)).toEqual(values);
    await expect(db.execute(sql, [...values, 1])).rejects.toThrow('32768 parameters, and the limit is 32767');
  });

  test.each([
    [undefined, 'Parameter $1 is or holds undefined'],
    [[1, undefined], 'holds undefined'],
    [new Date(Number.NaN), 'invalid Date'],
    [{ a: 1 }, 'JSON.stringify'],
  ])('%o is refused', async (value, message) => {
    await expect(db.execute('select $1::text', [value])).rejects.toThrow(message);
  });

  test('a name stays a name', async () => {
    const name = 'a"; drop table items; --';
    expect((await db.execute(`select 1 as ${quoteIdentifier(name)}`)).columns).toEqual([name]);
  });

  test('COPY FROM STDIN is refused, but not the words in text', async () => {
    await expect(db.executeScript('select 1; COPY items FROM stdin')).rejects.toThrow('Use INSERT');
    expect(await valueOf(db, "select '; copy items from stdin'")).toBe('; copy items from stdin');
  });

  test('execute takes one statement, with no NUL in it', async () => {
    await expect(db.execute('select 1; select 2')).rejects.toThrow('multiple commands');
    await expect(db.execute('select 1\0')).rejects.toThrow('NUL');
  });
});

describe('errors', () => {
  beforeEach(() =>
    db.executeScript(`
      insert into items values (1, 'secret', 1), (2, 'kept', 1);
      insert into parts values (1, 2, null, 1, 'secret')`),
  );

  test.each([
    [
      `insert into items values (9, 'secret')`,
      errors.UniqueViolationError,
      'items',
      'items_name_key',
      ['name'],
    ],
    [
      `insert into parts ("Order", email) values (1, 'SECRET')`,
      errors.UniqueViolationError,
      'parts',
      'parts_email',
      ['Order', 'email'],
    ],
    [
      'insert into parts (item_id) values (404)',
      errors.ForeignKeyViolationError,
      'parts',
      'parts_item_id_fkey',
      ['item_id'],
    ],
    ['delete from items where id = 1', errors.ForeignKeyViolationError, 'parts', 'parts_item_id_fkey', []],
    ['delete from items where id = 2', errors.ForeignKeyViolationError, 'parts', 'parts_kept_id_fkey', []],
    ['update items set name = null', errors.NotNullViolationError, 'items', undefined, ['name']],
    ['update items set size = 0', errors.CheckViolationError, 'items', 'items_size_check', []],
  ])('%s names what it broke, and no value', async (sql, type, table, constraint, columns) => {
    const error = await failureOf(db.execute(sql));
    expect(error).toBeInstanceOf(type);
    expect(error).toMatchObject({ table, constraint, columns, cause: { code: error.sqlState } });
    expect(error.message).not.toMatch(/secret|404/i);
  });

  test.each([
    ['int', 'sec"ret\nsecret'],
    ['int', '40404040404040'],
    ['date', 'secret'],
    ['uuid', 'secret'],
    ['text', 'secret\0'],
  ])('a value that is no %s is not repeated', async (type, value) => {
    const error = await failureOf(db.execute(`select $1::${type}`, [value]));
    expect(error.sqlState).toMatch(/^22/);
    expect(error.message).not.toMatch(/secret|404/);
  });

  test.each(['select * from nothing', 'select nothing from items'])(
    '%s points to migrations',
    async (sql) => {
      const error = await failureOf(db.execute(sql));
      expect(error).toBeInstanceOf(errors.SchemaMismatchError);
      expect(error.message).toMatch(/"nothing".*railkeep db generate.*railkeep db migrate/);
    },
  );

  test('the connection works after thousands of errors', async () => {
    for (let count = 0; count < 3000; count++) await failureOf(db.execute('select 1 / $1', [0]));
    expect(await valueOf(db, 'select 1')).toBe(1);
  });
});

describe('transactions', () => {
  test('commit keeps the work and rollback drops it', async () => {
    for (const ending of ['commit', 'rollback'] as const) {
      const transaction = await db.begin();
      await transaction.execute(insert(ending));
      await transaction[ending]();
      await expect(transaction.execute(insert('late'))).rejects.toThrow(errors.TransactionEndedError);
      await expect(transaction.commit()).rejects.toThrow(errors.TransactionEndedError);
      await transaction.rollback();
    }
    expect(await names()).toEqual(['commit']);
  });

  test('statements run in the order given, and a commit waits for them', async () => {
    const transaction = await db.begin();
    await Promise.all([
      transaction.execute(insert('a')),
      transaction.execute("update items set name = name || 'b'"),
      transaction.executeScript("update items set name = name || 'c'"),
      transaction.commit(),
    ]);
    expect(await names()).toEqual(['abc']);
  });

  test('parallel writes do not carry on after one fails', async () => {
    const transaction = await db.begin();
    const writes = ['a', 'a', 'b'].map((name) => transaction.execute(insert(name)));
    await Promise.all(writes).catch(() => transaction.rollback());
    await expect(writes[2]).rejects.toThrow(errors.TransactionAbortedError);
    expect(await names()).toEqual([]);
  });

  test('a swallowed error makes the commit fail', async () => {
    const transaction = await db.begin();
    await transaction.execute(insert('a'));
    const cause = await failureOf(transaction.execute(insert('a')));
    expect(transaction.failure).toBe(cause);
    await expect(transaction.commit()).rejects.toMatchObject({ code: 'E_TRANSACTION_ABORTED', cause });
    expect(await names()).toEqual([]);
  });

  test('a deferred constraint makes the commit fail', async () => {
    const transaction = await db.begin();
    await transaction.executeScript(`${insert('a')}; insert into parts (late_id) values (-1)`);
    await expect(transaction.commit()).rejects.toThrow(errors.ForeignKeyViolationError);
    expect(await names()).toEqual([]);
  });

  test('a savepoint undoes its own work and mends a failure', async () => {
    const transaction = await db.begin();
    const kept = await transaction.savepoint();
    await transaction.execute(insert('a'));
    kept.release();
    const outer = await transaction.savepoint();
    const inner = await transaction.savepoint();
    await transaction.execute(insert('b'));
    inner.release();
    await transaction.savepoint();
    await failureOf(transaction.execute(insert('a')));
    await outer.rollback();
    expect(transaction.failure).toBeUndefined();
    (await transaction.savepoint()).release();
    await transaction.execute(insert('c'));
    await transaction.commit();
    expect(await names()).toEqual(['a', 'c']);
  });

  test('isolation and read-only are applied', async () => {
    const transaction = await db.begin({ isolation: 'serializable', readOnly: true });
    expect(await valueOf(transaction, 'show transaction_isolation')).toBe('serializable');
    await expect(transaction.execute(insert('a'))).rejects.toMatchObject({ sqlState: '25006' });
    await transaction.rollback();
    await expect(db.begin({ isolation: 'serialisable' as any })).rejects.toThrow(
      'Did you mean "serializable"',
    );
  });

  test('waiting for a connection times out, and others are served in turn', async () => {
    const transaction = await db.begin();
    const error = await failureOf(db.execute(insert('never')));
    expect(error).toMatchObject({ code: 'E_DATABASE_UNAVAILABLE', status: 503 });
    expect(error.message).toContain('2000 ms');
    const waiting = db.execute(insert('later'));
    await transaction.rollback();
    await waiting;
    expect(await names()).toEqual(['later']);
  });

  test('SQL cannot leave a transaction open for the next caller', async () => {
    await expect(db.execute('begin')).rejects.toThrow('unitOfWork');
    await expect(db.executeScript(`begin; ${insert('a')}`)).rejects.toThrow('unitOfWork');
    await expect(db.executeScript(`begin; ${insert('b')}; select 1/0`)).rejects.toThrow('division by zero');
    expect(await names()).toEqual([]);
  });

  test('nothing runs after SQL has ended the transaction', async () => {
    const transaction = await db.begin();
    await expect(transaction.execute('rollback')).rejects.toThrow(errors.TransactionEndedError);
    await expect(transaction.execute(insert('a'))).rejects.toThrow(errors.TransactionAbortedError);
    await transaction.rollback();
    expect(await names()).toEqual([]);
  });

  test("a dedicated connection's state ends with it", async () => {
    const kept = await db.withConnection(async (connection) => {
      await connection.executeScript(
        "create temp table items (name text); set search_path = ''; set timezone = 'Asia/Tokyo'",
      );
      await connection.execute(insert('temporary'));
      return connection;
    });
    expect(await names()).toEqual([]);
    expect(await valueOf(db, 'show timezone')).toBe('UTC');
    await expect(kept.execute('select 1')).rejects.toThrow('given back');
  });
});

describe('Kysely', () => {
  type Tables = { items: { name: string } };

  test('runs on a transaction, with object rows and counts', async () => {
    const transaction = await db.begin();
    const kysely = createKysely<Tables>(transaction);
    await kysely.insertInto('items').values({ name: 'a' }).execute();
    expect(await kysely.selectFrom('items').select('name').execute()).toEqual([{ name: 'a' }]);
    expect(await kysely.updateTable('items').set({ name: 'b' }).execute()).toMatchObject([
      { numUpdatedRows: 1n },
    ]);
    await transaction.rollback();
    expect(await names()).toEqual([]);
  });

  test('points to unitOfWork for a transaction', async () => {
    await expect(
      createKysely(db)
        .transaction()
        .execute(async () => {}),
    ).rejects.toThrow('unitOfWork');
  });
});

test('closing waits for running work, then refuses more', async () => {
  const own = await openTestDatabase();
  const transaction = await own.begin();
  const closed = own.close();
  await expect(own.execute('select 1')).rejects.toThrow('has been closed');
  expect(await valueOf(transaction, 'select 1')).toBe(1);
  await transaction.commit();
  await closed;
});

test('closing does not wait for ever for a forgotten transaction', async () => {
  const own = await openTestDatabase({ connectionTimeoutMs: 1000 });
  const transaction = await own.begin();
  await own.close();
  await expect(transaction.commit()).rejects.toThrow(errors.DatabaseUnavailableError);
});
