import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { withCluster } from '../../scripts/postgres-server.js';
import { eventually } from '../support/command.js';
import { embeddedDatabaseConfig, testDatabaseConfig } from '../support/database.js';
import { json, post, type Server, start, times, watchDatabase, writeUntilGone } from './helpers.js';

const write = async (server: Server, batch: string) =>
  (await post(`${server.url}/entries`, { batch })).status;
const statusOf = async (server: Server, path: string) => (await fetch(server.url + path)).status;
const recovers = (server: Server, batch: string) =>
  eventually(async () => expect(await write(server, batch)).toBe(200));

test.each([
  ['a server', testDatabaseConfig],
  ['the embedded database', embeddedDatabaseConfig],
])('after kill -9 on %s, every acknowledged write is there, and none is half there', async (_, create) => {
  const database: { url?: string; directory?: string } = await create();
  const acknowledged: string[] = [];
  for (const round of ['first', 'second']) {
    const server = await start(database.url, { database });
    const load = writeUntilGone(server, round);
    await load.underWay();
    await server.stop('SIGKILL');
    await load.ended;
    acknowledged.push(...load.acknowledged);
  }
  const stored = await json(await start(database.url, { database }), '/entries/batches');
  expect(Object.keys(stored)).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(Object.values(stored))).toEqual(new Set([3]));
});

test('terminated connections, idle or in a transaction, cost at most a 503', async () => {
  const database = await watchDatabase();
  const server = await start(database.url);
  expect(await write(server, 'before')).toBe(200);
  expect(await database.terminate("state = 'idle'")).toContain(true);
  await recovers(server, 'after idle');

  const open = await database.closeGate();
  const cut = times(3, (index) => write(server, `cut ${index}`));
  await database.untilWaiting(3);
  await database.terminate("wait_event_type = 'Lock'");
  expect(await Promise.all(cut)).toEqual([503, 503, 503]);
  await open();
  await recovers(server, 'after busy');
  expect(await json(server, '/entries/batches')).toEqual({ before: 3, 'after idle': 3, 'after busy': 3 });
});

test('while PostgreSQL restarts the server is live but not ready, and then recovers by itself', async () => {
  const status = await withCluster(async (url: string, run: (...command: string[]) => void) => {
    const server = await start(url);
    for (const mode of ['fast', 'immediate']) {
      const database = await watchDatabase(url);
      await database.closeGate();
      const cut = write(server, `cut ${mode}`);
      await database.untilWaiting(1);
      // Leaves an idle connection beside the busy one.
      expect(await statusOf(server, '/up')).toBe(200);
      run('pg_ctl', 'stop', `--mode=${mode}`);
      const meanwhile = await cut;
      // The gate's own connection may be the first to go, which lets the request through.
      const stored = meanwhile === 200 ? 3 : undefined;
      expect(meanwhile).toBeOneOf([200, 503]);
      expect([
        await write(server, 'down'),
        await statusOf(server, '/up'),
        await statusOf(server, '/up/live'),
      ]).toEqual([503, 503, 200]);
      run('pg_ctl', 'start', '--wait', '--log=server.log');
      await recovers(server, mode);
      expect(await statusOf(server, '/up')).toBe(200);
      const batches = await json(server, '/entries/batches');
      expect([batches[mode], batches.down]).toEqual([3, undefined]);
      expect(batches[`cut ${mode}`]).toBeOneOf([stored, 3]);
    }
    return (await server.stop()).status;
  });
  expect(status).toBe(0);
});

test('a commit that fails gives an error page, and no flash, mail or afterCommit', async () => {
  const subjects: unknown[] = [];
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    onData: (stream, _session, done) =>
      void text(stream).then((mail) => {
        subjects.push(/^Subject: (\w+)/m.exec(mail)?.[1]);
        done();
      }),
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => smtp.close());
  const SMTP_URL = `smtp://127.0.0.1:${(smtp.server.address() as AddressInfo).port}`;
  const server = await start((await testDatabaseConfig()).url, {}, { SMTP_URL });
  const announce = async (batch: string, part: string) => {
    const answer = await post(`${server.url}/entries/announce`, { batch, part });
    const next = await fetch(`${server.url}/entries`, { headers: { cookie: answer.cookie } });
    return { ...answer, next: await next.text() };
  };

  const failed = await announce('doomed', '1');
  expect(failed).toMatchObject({
    status: 500,
    body: expect.stringContaining('<h1>Internal Server Error</h1>'),
  });
  expect(failed.body + failed.next).not.toContain('Saved');
  expect(await announce('sound', '2')).toMatchObject({
    status: 303,
    next: expect.stringContaining('Saved sound'),
  });
  expect(await json(server, '/entries/batches')).toEqual({ sound: 2 });
  expect(await json(server, '/probes/counts')).toMatchObject({ afterCommit: 1 });
  // Stopping waits for every mail that is on its way.
  await server.stop();
  expect(server.output()).toContain('E_UNIQUE_VIOLATION');
  expect(subjects).toEqual(['sound']);
});

test('SIGTERM under load answers every request that was accepted, and then ends cleanly', async () => {
  const database = await watchDatabase();
  const server = await start(database.url);
  const load = writeUntilGone(server, 'load');
  await load.underWay();
  const open = await database.closeGate();
  const running = fetch(`${server.url}/entries?batch=last`, { method: 'POST' });
  await database.untilWaiting(9);
  const before = load.acknowledged.length;
  const stopped = server.stop();
  await eventually(() => expect(fetch(`${server.url}/up/live`)).rejects.toThrow('fetch failed'));
  await open();
  await load.ended;
  expect((await running).headers.get('connection')).toBe('close');
  const acknowledged = [...load.acknowledged, await (await running).text()];

  const { status, stdout } = await stopped;
  expect([status, load.refused]).toEqual([0, []]);
  expect(load.acknowledged.length).toBeGreaterThanOrEqual(before + 8);
  expect(stdout.match(/"path":"\/entries"/g)).toHaveLength(acknowledged.length);
  expect(new Set(await database.column('select batch from entries'))).toEqual(new Set(acknowledged));
});
