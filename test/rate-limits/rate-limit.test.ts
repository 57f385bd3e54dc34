import { Controller, HttpError, Post, RateLimit, runSql, SkipCsrf, SkipFilter, sql } from 'railkeep';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { readSchema } from '../../src/database/schema/read-schema.js';
import { networkOf } from '../../src/rate-limits/subjects.js';
import { activeConnection } from '../../src/record/connection.js';
import { User } from '../auth/site.js';
import { bootApp, type BootedApp } from '../support/web-boot.js';

const TWICE = { limit: 2, perSeconds: 600 };

@SkipCsrf()
class DoorsController extends Controller {
  @Post()
  @RateLimit(TWICE)
  @SkipFilter()
  async knock() {
    await User.create({ name: 'visitor' });
    if ('fail' in this.request.query) throw new HttpError(418);
    return this.text('in');
  }

  @Post()
  @RateLimit({ ...TWICE, by: 'login.username', onlyFailures: true })
  login() {
    return this.text('', { status: 'right' in this.request.query ? 200 : 422 });
  }

  @Post('front')
  @RateLimit({ ...TWICE, name: 'doors', by: async ({ request }) => request.query.key as string })
  front() {
    return this.text('in');
  }

  @Post('back')
  @RateLimit({ ...TWICE, name: 'doors', by: 'key' })
  back() {
    return this.text('in');
  }
}

@RateLimit(TWICE)
class GuardedController extends Controller {
  @Post('')
  index() {
    return this.text('in');
  }
}

let app: BootedApp;
beforeAll(async () => void (app = await bootApp({ classes: [User, DoorsController, GuardedController] })));
afterAll(() => app.close());
beforeEach(() => runSql(sql`delete from railkeep_rate_limits`));

const post = (url: string, options: object = {}) =>
  app.web.fastify.inject({ method: 'POST', url, ...options });

async function statuses(...requests: (string | [string, object])[]) {
  const seen: number[] = [];
  for (const each of requests)
    seen.push((await (typeof each === 'string' ? post(each) : post(...each))).statusCode);
  return seen;
}

it('lets exactly the limit through of requests that come at once, and tells the rest when to retry', async () => {
  const before = await User.count();
  const answers = await Promise.all(Array.from({ length: 12 }, () => post('/doors/knock')));
  const refused = answers.filter(({ statusCode }) => statusCode === 429);
  expect(refused).toHaveLength(10);
  expect(await User.count()).toBe(before + 2);
  expect(Number(refused[0]!.headers['retry-after'])).toSatisfy(
    (seconds: number) => seconds > 0 && seconds <= 600,
  );
  expect(refused[0]!.body).toContain('too many attempts');
});

it('keeps the count of a request that is rolled back, for that address, until the window ends', async () => {
  const other: [string, object] = ['/doors/knock', { remoteAddress: '192.0.2.7' }];
  expect(await statuses('/doors/knock?fail', '/doors/knock?fail', '/doors/knock', other)).toEqual([
    418, 418, 429, 200,
  ]);
  await runSql(sql`update railkeep_rate_limits set expires_at = now() - interval '1 second'`);
  expect(await statuses('/doors/knock', '/doors/knock', '/doors/knock')).toEqual([200, 200, 429]);
});

it('does not believe X-Forwarded-For from a proxy that is not trusted', async () => {
  const forwarded = [1, 2, 3].map((n): [string, object] => [
    '/doors/knock',
    { headers: { 'x-forwarded-for': `192.0.2.${n}` } },
  ]);
  expect(await statuses(...forwarded)).toEqual([200, 200, 429]);
});

it('counts every spelling of a field as one, and stores none of them', async () => {
  expect(
    await statuses(
      ['/doors/login', { payload: { login: { username: 'ada' } } }],
      '/doors/login?Login[Username]=+ÁDA',
      ['/doors/login?right', { payload: { 'login.username': 'Ada' } }],
      ['/doors/login?login.username=decoy', { payload: { 'login.username': 'ada' } }],
      '/doors/login?login.username=bob',
    ),
  ).toEqual([422, 422, 429, 400, 422]);
  for (const { id } of await runSql<any>(sql`select id from railkeep_rate_limits`))
    expect(id).toMatch(/^[\da-f]{64}$/);
});

it('with onlyFailures, a success neither counts nor wipes out the failures', async () => {
  const [right, wrong] = ['/doors/login?login.username=ada&right', '/doors/login?login.username=ada'];
  expect(await statuses(right, right, wrong, right, wrong, right)).toEqual([200, 200, 422, 200, 422, 429]);
});

it('shares a count between actions that give one name', async () => {
  const urls = ['/doors/front?key=a', '/doors/back?key=a', '/doors/front?key=a', '/doors/front?key=b'];
  expect(await statuses(...urls)).toEqual([200, 200, 429, 200]);
});

it("applies a controller's limit, but not to requests that fail the CSRF check", async () => {
  expect(await statuses('/guarded', '/guarded', '/guarded')).toEqual([403, 403, 403]);
  const visitor = app.newVisitor();
  for (const status of [200, 200, 429])
    expect((await visitor.submit('/guarded', {})).statusCode).toBe(status);
});

it("keeps its table out of the application's schema", async () => {
  const tables = await readSchema(activeConnection().databases.primary('default'));
  expect(tables.map(({ name }) => name)).toEqual(['users']);
});

it.each([
  ['192.0.2.1', '192.0.2.1'],
  ['192.0.2.1:5123', '192.0.2.1'],
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['2001:DB8::1', '2001:db8:0:0'],
  ['[2001:0db8:0:0:a:b:c:d]:443', '2001:db8:0:0'],
  ['fe80::1%eth0', 'fe80:0:0:0'],
])('counts the address %s as %s', (address, network) => {
  expect(networkOf(address)).toBe(network);
});

it.each([
  [{ limit: 0, perSeconds: 1 }, /for limit/],
  [{ limit: 1 }, /for perSeconds/],
  [{ ...TWICE, by: 3 }, /"by"/],
  [{ ...TWICE, onlyFailure: true }, /onlyFailures/],
])('refuses the options %j', (options: any, message) => {
  expect(() => RateLimit(options)(class Refused {})).toThrow(message);
});
