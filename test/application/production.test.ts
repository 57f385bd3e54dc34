import { Controller, currentUnitOfWork, Get, Logger, PerRequest, Singleton } from 'railkeep';
import { afterEach, expect, it, vi } from 'vitest';
import { User } from '../auth/site.js';
import { bootForTest } from '../support/web-boot.js';
import { gate } from '../support/web.js';

afterEach(() => vi.unstubAllEnvs());

const hung = gate();
let lateWrite: Promise<unknown> | undefined;

@Singleton()
class Ledger {
  constructor(readonly log: Logger) {}
}

@PerRequest()
class JobsController extends Controller {
  constructor(private readonly ledger: Ledger) {
    super();
  }

  @Get()
  async index() {
    this.ledger.log.info('From a singleton');
    await User.count();
    currentUnitOfWork().afterCommit(() => Promise.reject(new Error('Too late')));
    return this.text('done');
  }

  @Get()
  careless() {
    const { request, log } = this.context;
    log.info({ headers: request.headers, form: { user: { passwordHash: 'hush', name: 'ada' } } }, 'Deep');
    log.error(
      { err: Object.assign(new Error('No postgres://app:hush@db/x'), { config: { apiKey: 'hush' } }) },
      'Failed',
    );
    log.info(`Asked for ${request.url}`);
    return this.text('done');
  }

  @Get()
  async hang() {
    await User.create({ name: 'early' });
    this.session.set('late', true);
    await (lateWrite = hung.pass().then(() => User.create({ name: 'late' })));
    return this.text('done');
  }
}
const classes = [User, Ledger, JobsController];

it("puts the request's id on every line that it causes, whoever logs it", async () => {
  vi.stubEnv('LOG_LEVEL', 'debug');
  const { logs, newVisitor } = await bootForTest({ classes });
  logs.length = 0;
  await Promise.all([newVisitor().get('/jobs'), newVisitor().get('/jobs')]);
  const ids = [...new Set(logs.map(({ reqId }) => reqId))];
  expect(ids).toEqual([expect.any(String), expect.any(String)]);
  // The singleton's line, the statement, the failed callback and the request itself.
  for (const id of ids) expect(logs.filter(({ reqId }) => reqId === id)).toHaveLength(4);
});

it('keeps passwords, tokens and cookies out of the log, at any depth', async () => {
  vi.stubEnv('LOG_LEVEL', 'trace');
  const { logs, web } = await bootForTest({ classes });
  const headers = { cookie: 'session=hush', authorization: 'Bearer hush', 'x-csrf-token': 'hush' };
  await web.fastify.inject({ url: '/jobs/careless?page=2&reset_token=hush', headers });
  const written = JSON.stringify(logs);
  expect(written).not.toContain('hush');
  for (const kept of ['"name":"ada"', 'postgres://app:[hidden]@db/x', 'page=2'])
    expect(written).toContain(kept);
});

it('answers 503 for an action that hangs, rolls it back, and refuses what it writes afterwards', async () => {
  const { newVisitor, logs } = await bootForTest({ classes, config: { timeouts: { actionMs: 300 } } });
  const answer = await newVisitor().get('/jobs/hang');
  expect(answer).toMatchObject({ statusCode: 503, cookies: [] });
  expect(logs).toContainEqual(
    expect.objectContaining({ err: expect.objectContaining({ code: 'E_ACTION_TIMEOUT' }) }),
  );
  hung.open();
  await lateWrite?.catch(() => {});
  expect(await User.count()).toBe(0);
});
