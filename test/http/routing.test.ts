import { Controller, Delete, Get, Param, Patch, Post, Put, RequestContext, Singleton } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/web.js';

class UserAccountsController extends Controller {
  @Get() index() {
    return this.text('index');
  }
  @Get() showAll() {}
  @Get(':id') show(@Param('id') id: string) {
    return this.text(`show ${id}`);
  }
  @Put(':key') @Patch(':key') update(@Param('key') key: string) {
    return this.text(`update ${key}`);
  }
  @Delete(':id') remove(@Param('id') id: string) {
    return this.text(`remove ${id}`);
  }
  @Post() submit() {
    return this.text('submit');
  }
  @Get('/') home() {
    return this.text('home');
  }
  @Get('/docs/*') docs(@Param('*') rest: string) {
    return this.text(rest);
  }
  unmarked() {
    return this.text('unmarked');
  }
}

const start = () =>
  startApp({ classes: [UserAccountsController], files: { 'views/user-accounts/show-all.eta': 'all é' } });

describe('routes', () => {
  it.each([
    ['/user-accounts', 'index'],
    ['/user-accounts/', 'index'],
    ['/user-accounts/show-all', 'all é'],
    ['/user-accounts/a%20b', 'show a b'],
    ['/user-accounts/unmarked', 'show unmarked'],
    ['/', 'home'],
    ['/docs/a/b.txt', 'a/b.txt'],
  ])('answers GET %s', async (url, body) => {
    expect(await (await start()).visitor.read(url)).toBe(body);
  });

  it('are listed', async () => {
    const { routes } = (await start()).server;
    expect(routes.filter(({ action }) => action === 'update')).toEqual([
      { method: 'PUT', path: '/user-accounts/:key', controller: 'UserAccountsController', action: 'update' },
      {
        method: 'PATCH',
        path: '/user-accounts/:key',
        controller: 'UserAccountsController',
        action: 'update',
      },
    ]);
  });

  it.each([
    ['POST', '/user-accounts/7', 'GET, HEAD, PUT, PATCH, DELETE'],
    ['GET', '/user-accounts/submit', 'POST'],
    ['OPTIONS', '/', 'GET, HEAD'],
    ['POST', '/up', 'GET, HEAD'],
  ])('answers %s %s with 405 and Allow', async (method, url, allow) => {
    const response = await (await start()).visitor.send(method, url);
    expect(response).toMatchObject({ statusCode: 405, headers: { allow } });
  });

  it('answers HEAD with the headers of GET and no body', async () => {
    const response = await fetch(`${await (await start()).listen()}/user-accounts/show-all`, {
      method: 'HEAD',
    });
    expect(response.headers.get('content-length')).toBe('6');
    expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(await response.text()).toBe('');
  });

  it.each([
    ['/user-accounts/%E0%A4', 400],
    [`/user-accounts/${'a'.repeat(3000)}`, 414],
    ['/user-accounts/a%00', 400],
    ['/nowhere', 404],
  ])('refuses a bad URL with a page (%#)', async (url, statusCode) => {
    expect(await (await start()).visitor.get(url)).toMatchObject({
      statusCode,
      headers: { 'content-type': 'text/html; charset=utf-8', 'x-content-type-options': 'nosniff' },
    });
  });

  it('are inherited, and a controller that is extended has none of its own', async () => {
    abstract class CrudController extends Controller {
      @Get() index() {
        return this.text(this.constructor.name);
      }
    }
    class TagsController extends CrudController {}
    const { visitor } = await startApp({ classes: [CrudController, TagsController] });
    expect(await visitor.read('/tags')).toBe('TagsController');
    expect((await visitor.get('/crud')).statusCode).toBe(404);
  });
});

describe('the _method field', () => {
  it.each([
    ['DELETE', 'remove 7'],
    ['patch', 'update 7'],
  ])('turns a form’s POST into %s', async (_method, body) => {
    expect((await (await start()).visitor.submit('/user-accounts/7', { _method })).body).toBe(body);
  });

  it('still needs the CSRF token, and cannot be GET', async () => {
    const { visitor } = await start();
    expect((await visitor.post('/user-accounts/7', { _method: 'DELETE' })).statusCode).toBe(403);
    expect((await visitor.submit('/user-accounts/7', { _method: 'GET' })).statusCode).toBe(400);
  });

  it('means nothing in a query string or JSON', async () => {
    const { visitor } = await start();
    expect(await visitor.read('/user-accounts/7?_method=DELETE')).toBe('show 7');
    expect((await visitor.postJson('/user-accounts/7', { _method: 'DELETE' })).statusCode).toBe(405);
  });
});

describe('a mistake in a controller fails at boot', () => {
  class TwinsController extends Controller {
    @Get(':id') first() {}
    @Get('/twins/:slug/') second() {}
  }
  class Orphan {
    @Get() index() {}
  }
  class BareController extends Controller {
    @Get() show(_id: number) {}
  }
  class OptionalController extends Controller {
    @Get(':id?') show() {}
  }
  class NeedyController extends Controller {
    constructor(readonly needed: RequestContext) {
      super();
    }
    @Get() index() {}
  }
  @Singleton()
  class SharedController extends Controller {}
  class HidingController extends Controller {
    @Get() override empty() {
      return this.text('');
    }
  }

  it.each([
    [TwinsController, 'TwinsController.first (GET /twins/:id) and TwinsController.second (GET /twins/:slug)'],
    [Orphan, 'class Orphan extends Controller'],
    [BareController, 'Nothing gives a value to parameter 1 of BareController.show'],
    [OptionalController, 'cannot have the path ":id?"'],
    [NeedyController, 'write @PerRequest() above "class NeedyController"'],
    [SharedController, 'cannot be a @Singleton()'],
    [HidingController, 'hides the controller\'s own "empty"'],
  ])('%o', async (type, text) => {
    await expect(startApp({ classes: [type] })).rejects.toThrow(text);
  });
});
