import {
  Controller,
  Filter,
  Get,
  Layout,
  Post,
  Rescue,
  SkipFilter,
  SkipRescue,
  SkipSession,
  type ActionFilter,
  type ErrorSummary,
  type FilterContext,
} from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { startAction } from '../support/web-action.js';
import { startApp } from '../support/web.js';

class Trace implements ActionFilter<{ name?: string }> {
  perform({ response, options }: FilterContext<{ name?: string }>) {
    response.header('x-trace', `${response.getHeader('x-trace') ?? ''}${options.name ?? 'plain'};`);
  }
}
const Traced = (name: string) => Filter(Trace, { with: { name } });

describe('filters of the application', () => {
  it('run first, as listed, and can be skipped; so can a custom decorator’s', async () => {
    @Traced('class')
    class PagesController extends Controller {
      @Get()
      @Traced('action')
      index() {
        return this.empty();
      }

      @Get()
      @SkipFilter(Trace)
      quiet() {
        return this.empty();
      }
    }
    const filters = [
      Trace,
      Traced('second'),
      Filter(Trace, { when: 'afterAction', with: { name: 'after' } }),
    ];
    const { visitor } = await startApp({ classes: [PagesController], settings: { filters } });
    expect((await visitor.get('/pages')).headers['x-trace']).toBe('plain;second;class;action;after;');
    expect((await visitor.get('/pages/quiet')).headers['x-trace']).toBeUndefined();
  });
});

describe('rescues', () => {
  class StockError extends Error {}
  const fail = () => {
    throw new StockError('No pears');
  };

  class ErrorsController extends Controller {
    soldOut(error: StockError, { status }: ErrorSummary) {
      if ('back' in this.request.query) {
        this.flash.set('message', error.message);
        return this.redirect('/orders/flash');
      }
      if ('worse' in this.request.query) throw new Error('Worse');
      return this.respondTo({
        html: () => ({ what: error.message }),
        json: () => this.json({ status }, { status: 409 }),
      });
    }
  }

  @Rescue(ErrorsController, 'soldOut', StockError)
  class OrdersController extends Controller {
    @Get()
    index() {
      this.session.set('lost', true);
      fail();
    }

    @Get()
    inView() {
      return { fail };
    }

    @Get()
    @SkipRescue()
    skipping() {
      fail();
    }

    @Get('flash')
    showFlash() {
      return this.json([this.flash.get('message'), this.session.has('lost')]);
    }
  }

  const files = {
    'views/errors/sold-out.eta': '<%= it.what %> <%= it.error.status %>',
    'views/orders/in-view.eta': '<%= it.fail() %>',
    'rescues/general.eta': 'general <%= it.error.status %>',
  };
  const start = async () =>
    (await startApp({ classes: [OrdersController], files, settings: { rescues: [Rescue('general')] } }))
      .visitor;

  it.each(['/orders', '/orders/in-view'])(
    'by controller get the error of %s, and keep its status',
    async (url) => {
      expect(await (await start()).get(url)).toMatchObject({ statusCode: 500, body: 'No pears 500' });
    },
  );

  it('by controller can answer JSON, or redirect with a flash, once the failed request is undone', async () => {
    const visitor = await start();
    expect(await visitor.get('/orders', { accept: 'application/json' })).toMatchObject({
      statusCode: 409,
      body: '{"status":500}',
    });
    expect((await visitor.get('/orders?back')).statusCode).toBe(303);
    expect(await visitor.read('/orders/flash')).toBe('["No pears",false]');
  });

  it('that fail leave a plain page for the first error', async () => {
    expect(await (await start()).read('/orders?worse')).toContain('<p>No pears</p>');
  });

  it('of the application take what is skipped, and what reaches no action', async () => {
    const visitor = await start();
    expect([await visitor.read('/orders/skipping'), await visitor.read('/errors/sold-out')]).toEqual([
      'general 500',
      'general 404',
    ]);
  });

  it('that name no view or method fail at boot', async () => {
    await expect(startApp({ settings: { rescues: [Rescue('gone')] } })).rejects.toThrow(
      "@Rescue('gone') applies to the application",
    );
    // @ts-expect-error -- there is no such method
    const rescues = [Rescue(ErrorsController, 'soldOot')];
    await expect(startApp({ settings: { rescues } })).rejects.toThrow('ErrorsController.soldOot');
  });
});

describe('@SkipSession', () => {
  it('fails at boot on an action whose CSRF check needs the session', async () => {
    @SkipSession()
    class HooksController extends Controller {
      @Post()
      index() {}
    }
    await expect(startApp({ classes: [HooksController] })).rejects.toThrow('add @SkipCsrf()');
  });
});

describe('nested layouts', () => {
  const files = {
    'layouts/outer.eta': '<%= content("title") %>(<%= content() %>)',
    'layouts/inner.eta': '<% block("title", "!") %>[<%= content() %>]',
    'views/pages/index.eta': '<% block("title", "T") %>page',
  };

  it('wrap from the inside out, and the outer sees the blocks of both', async () => {
    @Layout('outer', 'inner')
    class PagesController extends Controller {
      @Get() index() {}
      @Get() other() {
        return this.render('index', {}, { layout: ['inner', 'inner'] });
      }
    }
    const { visitor } = await startApp({ classes: [PagesController], files });
    expect([await visitor.read('/pages'), await visitor.read('/pages/other')]).toEqual([
      'T!([page])',
      '[[page]]',
    ]);
  });
});

describe('a Fastify plugin', () => {
  it('sees every route, can add its own, and has its refusals rescued', async () => {
    const routes: string[] = [];
    const { visitor } = await startAction((c) => c.text('action'), {
      files: { 'rescues/error.eta': 'rescued <%= it.error.status %>' },
      settings: {
        fastify(fastify) {
          fastify.addHook('onRoute', ({ url }) => void routes.push(url));
          fastify.addHook('onRequest', async ({ headers }) => {
            if (headers['x-busy']) throw Object.assign(new Error('Slow down'), { statusCode: 429 });
          });
          void fastify.register(async (scope) => void scope.get('/ping', () => 'pong'), {
            prefix: '/plugin',
          });
        },
      },
    });
    expect(routes).toContain('/act');
    expect(await visitor.read('/plugin/ping')).toBe('pong');
    expect(await visitor.read('/act', { 'x-busy': '1' })).toBe('rescued 429');
  });

  it('that fails stops the boot, and the singletons are disposed', async () => {
    const dispose = vi.fn();
    const starting = startApp({
      install: (services) =>
        services.register('pool', { useFactory: () => ({ dispose }), lifetime: 'singleton' }),
      settings: {
        fastify: (fastify) => void fastify.register(() => Promise.reject(new Error('Bad plugin'))),
      },
    });
    await expect(starting).rejects.toThrow('Bad plugin');
    expect(dispose).toHaveBeenCalledOnce();
  });
});
