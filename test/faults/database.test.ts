import { execFileSync } from 'node:child_process';
import { chownSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withCluster } from '../../scripts/postgres-server.js';
import type { ConnectionConfig } from '../../src/database/config.js';
import { openDatabase } from '../../src/database/open-database.js';
import { eventually } from '../support/command.js';
import { json, post, start, watchDatabase } from './helpers.js';

test.each([
  ['statement', { database: { statementTimeoutMs: 2000 } }, 'E_STATEMENT_TIMEOUT'],
  ['action', { timeouts: { actionMs: 2000 } }, 'E_ACTION_TIMEOUT'],
])(
  'a request that is stuck behind a lock gets 503 at the %s time-out, and is rolled back',
  async (_, settings, code) => {
    const database = await watchDatabase();
    const server = await start(database.url, settings);
    const open = await database.closeGate();
    expect((await post(`${server.url}/entries`, { batch: 'stuck' })).status).toBe(503);
    await eventually(() => expect(server.output()).toContain(code));
    await open();
    await database.untilNoTransaction();
    expect(await database.column('select batch from entries')).toEqual([]);
  },
);

test('a request that finds no free connection in time gets 503, and the log names the setting', async () => {
  const database = await watchDatabase();
  const server = await start(database.url, { database: { poolSize: 1, connectionTimeoutMs: 3000 } });
  const open = await database.closeGate();
  const holder = post(`${server.url}/entries`, { batch: 'holder' });
  await database.untilWaiting(1);
  expect((await post(`${server.url}/entries`, { batch: 'late' })).status).toBe(503);
  await eventually(() => expect(server.output()).toMatch(/all 1 are in use.*poolSize/));
  await open();
  await holder;
  expect(await json(server, '/entries/batches')).toEqual({ holder: 3 });
});

async function firstValue(config: ConnectionConfig, sql: string) {
  const database = await openDatabase(config);
  const { rows } = await database.execute(sql).finally(() => database.close());
  return rows[0]?.[0];
}

test("TLS is refused unless the server's certificate is trusted, and is never given up for plain text", async () => {
  const isEncrypted = (config: ConnectionConfig) =>
    firstValue(config, 'select ssl from pg_stat_ssl where pid = pg_backend_pid()');
  const status = await withCluster(async (plain: string) => {
    const url = plain.replace('127.0.0.1', 'localhost');
    await expect(isEncrypted({ url, ssl: true })).rejects.toThrow('does not support SSL');
    const data = String(await firstValue({ url }, 'show data_directory'));
    const request =
      'req -x509 -nodes -newkey rsa:2048 -subj /CN=localhost -keyout server.key -out server.crt';
    execFileSync('openssl', request.split(' '), { cwd: data, stdio: 'pipe' });
    const [certificate, { uid, gid }] = [join(data, 'server.crt'), statSync(data)];
    for (const name of ['server.key', 'server.crt']) chownSync(join(data, name), uid, gid);
    await firstValue({ url }, 'alter system set ssl = on');
    await firstValue({ url }, 'select pg_reload_conf()');

    const ssl = { ca: readFileSync(certificate, 'utf8') };
    await eventually(async () =>
      expect(await isEncrypted({ url: `${url}?sslmode=disable`, ssl })).toBe(true),
    );
    expect(await isEncrypted({ url: `${url}?sslmode=verify-full&sslrootcert=${certificate}` })).toBe(true);
    await expect(isEncrypted({ url, ssl: true })).rejects.toThrow('self-signed');
    await expect(isEncrypted({ url: `${url}?sslmode=require` })).rejects.toThrow('self-signed');
    return 0;
  });
  expect(status).toBe(0);
});
