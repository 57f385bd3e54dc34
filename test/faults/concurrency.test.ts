import { expect, test } from 'vitest';
import { post, start, times, watchDatabase } from './helpers.js';

test.each(['cookie', 'database'])(
  'two processes migrate once, and share CSRF tokens, limits and %s sessions',
  async (store) => {
    const database = await watchDatabase();
    // The migration waits at the gate until the other process has come for it too.
    const open = await database.closeGate();
    const starting = Promise.all(times(2, () => start(database.url, { session: { store } })));
    await database.untilWaiting(1);
    await database.until("query like '%pg_try_advisory_lock%'", 1);
    await open();
    const servers = await starting;
    expect(servers.filter((server) => server.output().includes('Applied 1-tables'))).toHaveLength(1);
    expect(await database.column('select name from members')).toEqual(['founder']);

    const page = await fetch(`${servers[0]!.url}/members/1`);
    const _csrf = /name="_csrf" value="([^"]+)"/.exec(await page.text())![1]!;
    let cookie = page.headers.getSetCookie()[0]!.split(';')[0]!;
    const visit = (turn: number, fields = { _csrf }) =>
      post(`${servers[turn % 2]!.url}/visits`, fields, { headers: { cookie } });
    expect((await visit(1, { _csrf: 'forged' })).status).toBe(403);
    for (const turn of [1, 2, 3]) {
      const answer = await visit(turn);
      expect(answer.body).toBe(String(turn));
      cookie = answer.cookie || cookie;
    }
    const rush = await Promise.all(times(20, (turn) => visit(turn)));
    expect(rush.map(({ status }) => status).sort((a, b) => a - b)).toEqual([
      200,
      200,
      ...times(18, () => 429),
    ]);
  },
);

test.each([
  [
    'edits of one versioned row',
    '/members/1',
    (n: number) => ({ 'member.name': `name${n}`, 'member.version': '1' }),
    /someone else/i,
    1,
  ],
  ['sign-ups with one name', '/members', () => ({ 'member.name': 'ada' }), /already taken/, 2],
])(
  'of 50 concurrent %s one wins, and the others get the form with a message',
  async (_, path, fieldsOf, message, rows) => {
    const database = await watchDatabase();
    const server = await start(database.url, { database: { poolSize: 50, connectionTimeoutMs: 60_000 } });
    // All 50 pass their validation before any of them may write.
    const open = await database.closeGate('lock table members in share mode');
    const racing = Promise.all(times(50, (n) => post(server.url + path, fieldsOf(n))));
    await database.untilWaiting(50);
    await open();
    const answers = await racing;

    const winner = answers.findIndex(({ status }) => status === 303);
    const names = await database.column('select name from members order by id');
    expect([names.length, names.at(-1)]).toEqual([rows, fieldsOf(winner)['member.name']]);
    for (const [n, { status, body }] of answers.entries()) {
      if (n === winner) continue;
      expect([status, body]).toEqual([422, expect.stringMatching(message)]);
      expect(body).toContain(`value="${fieldsOf(n)['member.name']}"`);
    }
  },
);

test("200 requests with nested units on pools of 5 all finish, and none sees another's records, tenant or services", async () => {
  const tenants = [await watchDatabase(), await watchDatabase()];
  await (await start(tenants[1]!.url)).stop();
  const env = { TENANT_0: tenants[0]!.url, TENANT_1: tenants[1]!.url };
  const server = await start(
    tenants[0]!.url,
    { database: { poolSize: 5, connectionTimeoutMs: 60_000 }, timeouts: { actionMs: 60_000 } },
    env,
  );
  for (const [n, tenant] of tenants.entries()) await tenant.column(`update members set name = 'tenant ${n}'`);

  // Every connection is taken by a transaction before any of them goes on to nest.
  const gates = await Promise.all(tenants.map((tenant) => tenant.closeGate()));
  const racing = Promise.all(
    times(200, (n) => post(`${server.url}/entries/nested`, { batch: `${n}`, tenant: `${n % 2}` })),
  );
  for (const tenant of tenants) await tenant.untilWaiting(5);
  for (const open of gates) await open();

  expect((await racing).map(({ body }) => JSON.parse(body))).toEqual(
    times(200, (n) => ({ name: `tenant ${n % 2}`, record: `${n}`, service: `${n}`, parts: [1, 2, 3] })),
  );
  for (const [n, tenant] of tenants.entries())
    expect(await tenant.column('select batch::integer % 2 from entries')).toEqual(times(300, () => n));
});
