import { Controller, currentUnitOfWork, Get, Logger, PerRequest } from 'railkeep';
import { expect, it, onTestFinished, vi } from 'vitest';
import { User } from '../auth/site.js';
import { bootForTest } from '../support/web-boot.js';

let counted: Promise<number>;

@PerRequest()
class PagesController extends Controller {
  constructor(private readonly log: Logger) {
    super();
  }

  @Get()
  count() {
    counted = (async () => {
      for (let step = 0; step < 10; step++) await Promise.resolve();
      return User.count();
    })();
    return this.empty();
  }

  @Get()
  later() {
    currentUnitOfWork().afterCommit(() => this.log.info('Committed'));
    return this.empty();
  }
}

it('lets work that an action did not await join, if it waits for nothing outside', async () => {
  const { web } = await bootForTest({ classes: [User, PagesController] });
  await web.fastify.inject('/pages/count');
  expect(await counted).toBe(0);
});

it("runs a plain action's afterCommit callback, and names the request in what that logs", async () => {
  vi.stubEnv('LOG_LEVEL', 'info');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { web, logs } = await bootForTest({ classes: [PagesController] });
  await web.fastify.inject('/pages/later');
  const { reqId } = logs.find(({ path }) => path === '/pages/later');
  expect(reqId).toBeTypeOf('string');
  expect(logs).toContainEqual(expect.objectContaining({ msg: 'Committed', reqId }));
});
