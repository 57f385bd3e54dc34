import { AsyncLocalStorage } from 'node:async_hooks';
import { channel, subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Controller, Get } from 'railkeep';
import { expect, it, onTestFinished, vi } from 'vitest';
import { User } from '../auth/site.js';
import { bootForTest } from '../support/web-boot.js';

class PagesController extends Controller {
  @Get()
  async index() {
    return { count: await User.count(), broken: 'broken' in this.request.query };
  }
}

it.each(['test', 'production'] as const)(
  'publishes each query, render and request in its own store (%s)',
  async (mode) => {
    vi.stubEnv('APP_SECRET', 'a secret that is long enough for production');
    onTestFinished(() => void vi.unstubAllEnvs());
    const files = {
      'views/pages/index.eta': "<%= partial('count') %>",
      'views/pages/count.eta': "<% if (it.broken) throw new Error('Broken') %><%= it.count %>",
    };
    const { web } = await bootForTest({ classes: [User, PagesController], files, mode });
    const url = new AsyncLocalStorage<string>();
    const start = channel('railkeep:request:start');
    start.bindStore(url, ({ request }: any) => request.url);
    onTestFinished(() => void start.unbindStore(url));
    const seen: any[] = [];
    for (const name of ['railkeep:query', 'railkeep:render', 'railkeep:request:end']) {
      const listener = (message: any) => void seen.push({ ...message, url: url.getStore() });
      subscribe(name, listener);
      onTestFinished(() => void unsubscribe(name, listener));
    }

    await Promise.all([web.fastify.inject('/pages'), web.fastify.inject('/pages?broken')]);
    expect(seen.filter((each) => each.url === '/pages')).toMatchObject([
      { sql: expect.stringContaining('"users"') },
      { file: 'views/pages/count.eta', depth: 1 },
      { file: 'views/pages/index.eta', depth: 0 },
      { controller: 'PagesController', action: 'index', status: 200, error: undefined },
    ]);
    const error = expect.any(Error);
    expect(seen.filter((each) => each.url === '/pages?broken')).toMatchObject([
      {},
      { error },
      { error },
      { status: 500, error },
    ]);
    for (const { durationMs } of seen) expect(durationMs).toBeGreaterThanOrEqual(0);
  },
);
