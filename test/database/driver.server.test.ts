import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { withDatabaseName } from '../../src/database/drivers/server-url.js';
import * as errors from '../../src/database/errors.js';
import { openDatabase } from '../../src/database/open-database.js';
import { administer, openTestDatabase, testDatabaseConfig } from '../support/database.js';
import { failureOf, recordingLog, valueOf } from './helpers.js';

const PID = 'select pg_backend_pid()';

test('a missing database and a wrong user are told apart, without the password', async () => {
  const url = (await testDatabaseConfig()).url!;
  const missing = await failureOf(openDatabase({ url: withDatabaseName(url, 'railkeep_absent') }));
  expect(missing).toBeInstanceOf(errors.DatabaseAccessError);
  expect(missing.message).toMatch(/railkeep_absent.*createdb/);

  const wrong = Object.assign(new URL(url), { username: 'railkeep_nobody', password: 'hunter2' });
  const refused = await failureOf(openDatabase({ url: wrong.href }));
  expect(refused.message).toContain('Check the user and password');
  expect(inspect(refused, { depth: 9 })).not.toContain('hunter2');
});

test("the server's own styles do not change values", async () => {
  const config = await testDatabaseConfig();
  const name = new URL(config.url!).pathname.slice(1);
  for (const setting of ["datestyle = 'German'", "timezone = 'Asia/Kathmandu'", "bytea_output = 'escape'"]) {
    await administer(`alter database ${name} set ${setting}`);
  }
  const db = await openTestDatabase(config);
  const { rows } = await db.execute("select date '1975-05-11', timestamptz '2020-01-01 00:00', bytea 'a'");
  expect(rows).toEqual([['1975-05-11', new Date('2020-01-01T00:00Z'), new Uint8Array([97])]]);
});

test('connections that are dropped, idle or in use, are logged and replaced', async () => {
  const { log, lines } = recordingLog();
  const db = await openDatabase({ ...(await testDatabaseConfig()), poolSize: 1 }, { log });
  const terminate = (pid: number) => administer(`select pg_terminate_backend(${pid})`);

  await terminate(await valueOf(db, PID));
  await vi.waitFor(() => expect(lines.join()).toContain('Lost a connection'), 10_000);

  const transaction = await db.begin();
  const savepoint = await transaction.savepoint();
  await terminate(await valueOf(transaction, PID));
  await expect(transaction.execute('select pg_sleep(20)')).rejects.toThrow(errors.DatabaseUnavailableError);
  await expect(savepoint.rollback()).rejects.toThrow(errors.DatabaseUnavailableError);
  await expect(transaction.commit()).rejects.toMatchObject({ status: 503 });

  await expect(db.execute('select pg_terminate_backend(pg_backend_pid())')).rejects.toMatchObject({
    status: 503,
  });
  expect(await valueOf(db, 'select 1')).toBe(1);
  await db.close();
});

test('a slow statement is stopped, except on a dedicated connection', async () => {
  const db = await openTestDatabase({ statementTimeoutMs: 300, poolSize: 1 });
  await db.withConnection((connection) => connection.execute('select pg_sleep(0.4)'));
  await expect(db.execute('select pg_sleep(20)')).rejects.toThrow(errors.StatementTimeoutError);
});

test('conflicts between transactions have their own errors', async () => {
  const db = await openTestDatabase();
  await db.executeScript('create table counters (id int, n int); insert into counters values (1, 0), (2, 0)');
  const bump = 'update counters set n = n + 1 where id = $1';

  const reader = await db.begin({ isolation: 'repeatable read' });
  await reader.execute('select * from counters');
  await db.execute(bump, [1]);
  await expect(reader.execute(bump, [1])).rejects.toThrow(errors.SerializationError);
  await reader.rollback();

  const [first, second] = [await db.begin(), await db.begin()];
  await Promise.all([first.execute(bump, [1]), second.execute(bump, [2])]);
  await expect(Promise.all([first.execute(bump, [2]), second.execute(bump, [1])])).rejects.toThrow(
    errors.DeadlockError,
  );
  await Promise.all([first.rollback(), second.rollback()]);
});
