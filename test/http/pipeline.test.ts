import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Controller,
  Filter,
  Get,
  PerRequest,
  Post,
  RequestContext,
  Singleton,
  SkipCsrf,
  type FilterContext,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { defineParameter } from '../../src/http/actions/define-parameter.js';
import { startAction } from '../support/web-action.js';
import { gate, startApp } from '../support/web.js';

describe('a request', () => {
  async function stepsWhenFailingAt(failing?: string) {
    const steps: string[] = [];
    const step = (name: string) => {
      steps.push(name);
      if (name === failing) throw new Error(name);
    };
    class Trace {
      perform(context: FilterContext) {
        context.bag.step = step;
        step(context.when);
      }
    }
    @Filter(Trace, { when: ['beforeAction', 'afterAction', 'afterRendering'] })
    class TraceController extends Controller {
      @Get() index(@defineParameter(() => () => step('binding')) _bound: unknown) {
        step('action');
      }
    }
    const files = {
      'views/trace/index.eta': '<% it.step("view") %>',
      'layouts/default.eta': '<% it.step("layout") %>',
      'rescues/error.eta': '<% it.step("rescue") %>',
    };
    async function aroundRequest(run) {
      steps.push('begin');
      const result = await (async () => run())().catch((error) => {
        steps.push('rollback');
        throw error;
      });
      steps.push('commit');
      return result;
    }
    await (await startApp({ classes: [TraceController], files, aroundRequest })).visitor.get('/trace');
    return steps;
  }
  const ORDER = [
    'begin',
    'beforeAction',
    'binding',
    'action',
    'afterAction',
    'view',
    'layout',
    'afterRendering',
    'commit',
  ];

  it('runs filters, binding, action, view and layout inside one unit', async () => {
    expect(await stepsWhenFailingAt()).toEqual(ORDER);
  });

  it.each(['beforeAction', 'binding', 'action', 'afterAction', 'view', 'afterRendering'])(
    'that fails in %s rolls back, and is rescued in a fresh unit',
    async (failing) => {
      const reached = ORDER.slice(0, ORDER.indexOf(failing) + 1);
      expect(await stepsWhenFailingAt(failing)).toEqual([
        ...reached,
        'rollback',
        'begin',
        'rescue',
        'layout',
        'commit',
      ]);
    },
  );

  it('sends nothing until a slow commit has finished', async () => {
    const commit = gate();
    const aroundRequest = (run) => Promise.resolve(run()).then((result) => commit.pass().then(() => result));
    const app = await startAction(
      (c) => {
        c.flash.set('message', 'Saved');
        return c.redirect('/');
      },
      { aroundRequest },
    );
    const pending = fetch(`${await app.listen()}/act`, { redirect: 'manual' });
    await commit.reached;
    expect(await Promise.race([pending, sleep(50, 'nothing yet')])).toBe('nothing yet');
    commit.open();
    expect((await pending).headers.get('set-cookie')).toContain('railkeep_session_flash=');
  });

  it('keeps its own async context and services among concurrent posts over a socket', async () => {
    const storage = new AsyncLocalStorage<{ owner?: string }>();
    @PerRequest()
    class Caller {
      constructor(readonly context: RequestContext) {}
      name = () => (this.context.request.body as any).name;
    }
    @SkipCsrf()
    class EchoController extends Controller {
      constructor(readonly caller: Caller) {
        super();
      }
      @Post() async index() {
        storage.getStore()!.owner = this.caller.name();
        await sleep(Number(this.caller.name()) % 7);
        return { storage, caller: this.caller };
      }
    }
    const files = {
      'views/echo/index.eta':
        '<%= Promise.resolve() %><%= it.storage.getStore().owner %> <%= it.caller.name() %>',
    };
    const app = await startApp({
      classes: [EchoController],
      files,
      aroundRequest: async (run) => storage.run({}, run),
    });
    const origin = await app.listen();
    const names = Array.from({ length: 30 }, (_, index) => String(index));
    const post = async (name) => {
      const body = new URLSearchParams({ padding: 'x'.repeat(100_000), name });
      return (await fetch(`${origin}/echo`, { method: 'POST', body })).text();
    };
    expect(await Promise.all(names.map(post))).toEqual(names.map((name) => `${name} ${name}`));
  });
});

describe('a request’s services', () => {
  async function start() {
    const events: string[] = [];
    const wait = gate();
    @Singleton()
    class Pool {
      dispose = () => events.push('pool closed');
    }
    @PerRequest()
    class Lease {
      constructor(readonly pool: Pool) {}
      dispose = () => events.push('released');
    }
    @PerRequest()
    class WorkController extends Controller {
      constructor(readonly lease: Lease) {
        super();
      }
      @Get() done() {
        return this.empty();
      }
      @Get() failed() {
        throw new Error('boom');
      }
      @Get() async slow() {
        await wait.pass();
        events.push('finished');
        return this.empty();
      }
      @Get() streamed() {
        return this.stream(
          (async function* () {
            yield 'first';
            await wait.pass();
            events.push('finished');
          })(),
        );
      }
    }
    const app = await startApp({ classes: [WorkController] });
    return { ...app, events, wait, origin: await app.listen() };
  }

  it.each(['done', 'failed'])('are disposed when it has %s, and singletons at shutdown', async (action) => {
    const { visitor, events, server } = await start();
    await visitor.get(`/work/${action}`);
    await expect.poll(() => events).toEqual(['released']);
    await server.close();
    expect(events).toEqual(['released', 'pool closed']);
  });

  it('last until its stream has been sent', async () => {
    const { origin, events, wait } = await start();
    const response = await fetch(`${origin}/work/streamed`);
    wait.open();
    await response.text();
    await expect.poll(() => events).toEqual(['finished', 'released']);
  });

  it('are disposed when the client leaves mid-stream', async () => {
    const { origin, events } = await start();
    await (await fetch(`${origin}/work/streamed`)).body!.cancel();
    await expect.poll(() => events).toEqual(['released']);
  });

  it('outlast a client that leaves mid-action, and shutdown waits for them', async () => {
    const { origin, events, wait, server } = await start();
    const leaving = new AbortController();
    const pending = fetch(`${origin}/work/slow`, { signal: leaving.signal });
    await wait.reached;
    leaving.abort();
    await expect(pending).rejects.toThrow('aborted');
    server.fastify.server.closeAllConnections();
    const closing = server.close();
    await sleep(30);
    wait.open();
    await closing;
    expect(events).toEqual(['finished', 'released', 'pool closed']);
  });
});

describe('GET /up', () => {
  it('answers 200 without a line in the log', async () => {
    const { visitor, logs } = await startApp({ healthCheck: async () => {} });
    expect(await visitor.get('/up')).toMatchObject({ statusCode: 200, body: '{"status":"up"}' });
    expect(logs).toEqual([]);
  });

  it('answers 503 when the check fails, and tells only the log why', async () => {
    const { visitor, logs } = await startApp({ healthCheck: () => Promise.reject(new Error('no database')) });
    expect(await visitor.get('/up')).toMatchObject({ statusCode: 503, body: '{"status":"down"}' });
    expect(logs).toMatchObject([{ err: { message: 'no database' } }]);
  });
});
