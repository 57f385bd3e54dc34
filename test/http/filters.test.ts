import {
  Controller,
  Filter,
  Get,
  Param,
  PerRequest,
  Post,
  RequestContext,
  SkipCsrf,
  SkipFilter,
  type ActionFilter,
  type FilterContext,
} from 'railkeep';
import { beforeEach, describe, expect, it } from 'vitest';
import { startApp } from '../support/web.js';

let steps: string[];
beforeEach(() => void (steps = []));

class Note implements ActionFilter<{ name: string }> {
  async perform({ options, when }: FilterContext<{ name: string }>) {
    steps.push(when === 'beforeAction' ? options.name : `${options.name}:${when}`);
  }
}
class Other extends Note {}

const note = (name: string, options = {}) => Filter(Note, { with: { name }, ...options });

async function visit(classes, url: string) {
  const files = { 'views/page.eta': '<% it.steps.push("view") %>' };
  return (await startApp({ classes, files })).visitor.get(url);
}

describe('filters', () => {
  @note('base 1')
  @Filter(Other, { with: { name: 'base 2' } })
  @note('late', { order: 5 })
  class BaseController extends Controller {
    @Get() @note('on base action') @SkipFilter(Other) again() {
      return this.empty();
    }
  }

  @note('own')
  class ShopController extends BaseController {
    @Get() @note('action') @note('early', { order: -1 }) all() {
      return this.empty();
    }
    @Get() @SkipFilter(Note) some() {
      return this.empty();
    }
    @Get() @Post() @SkipFilter() none() {
      return this.empty();
    }
    @Get() override again() {
      return this.empty();
    }
  }

  @SkipFilter()
  @note('own')
  @SkipCsrf()
  class OpenController extends BaseController {
    @Get() @Post() index() {
      return this.empty();
    }
  }
  const classes = [ShopController, OpenController];

  it.each([
    [
      'run by order, then as written, base class first',
      '/shop/all',
      ['early', 'base 1', 'base 2', 'own', 'action', 'late'],
    ],
    ['can be skipped by class', '/shop/some', ['base 2']],
    ['can all be skipped', '/shop/none', []],
    ['that a controller inherits can be skipped on it', '/open', ['own']],
    [
      'outlast an action’s redeclaration, unlike skips',
      '/shop/again',
      ['base 1', 'base 2', 'own', 'on base action', 'late'],
    ],
  ])('%s', async (_, url, expected) => {
    expect((await visit(classes, url)).statusCode).toBe(204);
    expect(steps).toEqual(expected);
  });

  it('leave the CSRF check on when skipped, which only @SkipCsrf turns off', async () => {
    const { visitor } = await startApp({ classes });
    expect((await visitor.post('/shop/none')).statusCode).toBe(403);
    expect((await visitor.post('/open')).statusCode).toBe(204);
  });

  it('come from the container, once for all phases of a request', async () => {
    @PerRequest()
    class Count implements ActionFilter {
      calls = 0;
      constructor(readonly injected: RequestContext) {}
      perform({ controller, action, result }: FilterContext) {
        steps.push(
          `${++this.calls} ${this.injected.request.url} ${controller.name}.${action} ${result?.status}`,
        );
      }
    }
    @Filter(Count, { when: ['beforeAction', 'afterRendering'] })
    class CountController extends Controller {
      @Get() index() {
        return this.empty();
      }
    }
    const { visitor } = await startApp({ classes: [CountController] });
    await visitor.get('/count');
    await visitor.get('/count');
    const once = ['1 /count CountController.index undefined', '2 /count CountController.index 204'];
    expect(steps).toEqual([...once, ...once]);
  });

  it('are told at boot which decorator their constructor needs', async () => {
    class Needy {
      constructor(readonly context: RequestContext) {}
      perform() {}
    }
    class NeedyController extends Controller {
      @Get() @Filter(Needy) index() {}
    }
    await expect(startApp({ classes: [NeedyController] })).rejects.toThrow(
      '@PerRequest() above "class Needy"',
    );
  });

  it('refuse a phase that does not exist', () => {
    expect(() => note('a', { when: 'afterActon' })(class Typo {})).toThrow('Did you mean "afterAction"?');
  });
});

describe('a filter that stops the request', () => {
  function controllerWith(when, perform: (context: FilterContext) => any) {
    class Stop {
      perform = perform;
    }
    @Filter(Stop, { when })
    @note('next', { when: ['beforeAction', 'afterAction', 'afterRendering'] })
    class GuardedController extends Controller {
      @Get() index(@Param('n', 'integer', { default: 1 }) _n: number) {
        steps.push('action');
        return this.render('/page', { steps });
      }
    }
    return [GuardedController];
  }

  it.each([
    ['a result', (context) => context.redirect('/login'), 303],
    ['a promised result', async (context) => context.json({}, { status: 401 }), 401],
    ['false', () => false, 403],
    ['a result that it forgot to return', (context) => void context.redirect('/login'), 303],
    ['something that has no meaning', () => null, 500],
  ])('with %s keeps binding and the action from running', async (_, perform, status) => {
    expect((await visit(controllerWith('beforeAction', perform), '/guarded?n=bad')).statusCode).toBe(status);
    expect(steps).toEqual([]);
  });

  it.each([
    ['afterAction', ['next', 'action']],
    ['afterRendering', ['next', 'action', 'next:afterAction', 'view']],
  ])('in %s replaces the response', async (when, expected) => {
    expect(
      (
        await visit(
          controllerWith(when, (context) => context.text('other')),
          '/guarded',
        )
      ).body,
    ).toBe('other');
    expect(steps).toEqual(expected);
  });
});
