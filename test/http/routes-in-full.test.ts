import {
  Area,
  Controller,
  ControllerName,
  Delete,
  Get,
  Param,
  PerRequest,
  Post,
  Resources,
  RouteConflictError,
  Urls,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/web.js';

abstract class Echo extends Controller {
  protected echo(action: string) {
    return this.text(
      [action, ...Object.entries(this.request.params).map((pair) => pair.join('='))].join(' '),
    );
  }
}

describe('an area', () => {
  it('prefixes the URLs, views and names of a controller and its subclasses', async () => {
    @Area('admin/v1')
    abstract class AdminController extends Controller {}
    @ControllerName('users')
    class AdminUsersController extends AdminController {
      @Get()
      showAll() {}
    }
    class UsersController extends Controller {
      @Get()
      showAll() {}
    }
    const files = {
      'views/admin/v1/users/show-all.eta': 'admin',
      'views/users/show-all.eta': '<%= urlFor("admin/v1/users.showAll") %> <%= urlFor("users.show-all") %>',
    };
    const { visitor } = await startApp({
      classes: [AdminController, AdminUsersController, UsersController],
      files,
    });
    expect(await visitor.read('/admin/v1/users/show-all')).toBe('admin');
    expect(await visitor.read('/users/show-all')).toBe('/admin/v1/users/show-all /users/show-all');
  });
});

describe('resource routes', () => {
  @Resources({ path: '/posts/:postId/comments', where: { id: 'integer' } })
  class CommentsController extends Echo {
    index() {
      return this.echo('index');
    }
    new() {
      return this.echo('new');
    }
    create() {
      return this.echo('create');
    }
    show(@Param('id', 'integer') id: number) {
      return this.echo(`show ${id + 1}`);
    }
    edit() {
      return this.echo('edit');
    }
    update() {
      return this.echo('update');
    }
    @Post('/remove/:id')
    destroy() {
      return this.echo('destroy');
    }
    unmarked() {
      return this.echo('unmarked');
    }
  }

  it('are given to the conventional methods, unless one has its own', async () => {
    const { visitor, server } = await startApp({ classes: [CommentsController] });
    expect(
      server.routes
        .filter(({ controller }) => controller === 'CommentsController')
        .map(({ method, path, action }) => `${method} ${path} ${action}`),
    ).toEqual([
      'GET /posts/:postId/comments index',
      'GET /posts/:postId/comments/new new',
      'POST /posts/:postId/comments create',
      'GET /posts/:postId/comments/:id show',
      'GET /posts/:postId/comments/:id/edit edit',
      'PATCH /posts/:postId/comments/:id update',
      'PUT /posts/:postId/comments/:id update',
      'POST /remove/:id destroy',
    ]);
    expect(await visitor.read('/posts/a/comments/2')).toBe('show 3 postId=a id=2');
    expect((await visitor.submit('/posts/a/comments/2', { _method: 'patch' })).body).toBe(
      'update postId=a id=2',
    );
    expect((await visitor.post('/posts/a/comments')).statusCode).toBe(403);
    expect((await visitor.get('/posts/a/comments/unmarked')).statusCode).toBe(404);
  });

  it('fail at boot on a controller with none of those methods', async () => {
    @Resources()
    class EmptyController extends Controller {}
    await expect(startApp({ classes: [EmptyController] })).rejects.toThrow('but none of its methods');
  });
});

describe('constraints and the default action', () => {
  class PagesController extends Echo {
    @Get(':id', { where: { id: 'integer' } })
    @Delete(':id', { where: { id: 'integer' } })
    byId() {
      return this.echo('byId');
    }

    @Get(':language', { where: { language: ['en', 'pt.BR'] } })
    byLanguage() {
      return this.echo('byLanguage');
    }

    @Get(':code/raw', { where: { code: /[a-f]{2}/gi } })
    raw() {
      return this.echo('raw');
    }

    @Get('*')
    fallback() {
      return this.echo('fallback');
    }
  }

  it.each([
    ['/pages/12', 'byId id=12'],
    ['/pages/pt.BR', 'byLanguage language=pt.BR'],
    ['/pages/aF/raw', 'raw code=aF'],
    ['/pages/pt-BR', 'fallback *=pt-BR'],
    ['/pages/12%0A', 'fallback *=12\n'],
    ['/pages/abc/raw', 'fallback *=abc/raw'],
    ['/pages/a/b/c', 'fallback *=a/b/c'],
  ])('send %s to "%s"', async (url, expected) => {
    const { visitor } = await startApp({ classes: [PagesController] });
    expect([await visitor.read(url), await visitor.read(url)]).toEqual([expected, expected]);
  });

  it('allow only the verbs whose constraints the URL meets', async () => {
    const { visitor } = await startApp({ classes: [PagesController] });
    expect((await visitor.submit('/pages/12')).headers.allow).toBe('GET, HEAD, DELETE');
    expect((await visitor.submit('/pages/en')).headers.allow).toBe('GET, HEAD');
  });

  it('try a constrained route before an open one, whatever their order', async () => {
    class PostsController extends Echo {
      @Get(':slug') bySlug() {
        return this.echo('bySlug');
      }
      @Get(':id', { where: { id: 'integer' } }) byId() {
        return this.echo('byId');
      }
    }
    const { visitor } = await startApp({ classes: [PostsController] });
    expect([await visitor.read('/posts/1'), await visitor.read('/posts/a')]).toEqual([
      'byId id=1',
      'bySlug slug=a',
    ]);
  });

  it('fail at boot when two are the same, or name no parameter', async () => {
    class TwiceController extends Controller {
      @Get(':a', { where: { a: 'uuid' } }) one() {}
      @Get(':b', { where: { b: 'uuid' } }) two() {}
    }
    class StrayController extends Controller {
      @Get(':id', { where: { di: 'uuid' } }) one() {}
    }
    await expect(startApp({ classes: [TwiceController] })).rejects.toThrow(RouteConflictError);
    await expect(startApp({ classes: [StrayController] })).rejects.toThrow('Did you mean "id"?');
  });
});

describe('URLs', () => {
  @PerRequest()
  @Resources()
  class LinksController extends Controller {
    constructor(private readonly urls: Urls) {
      super();
    }

    index() {
      // @ts-expect-error -- there is no such action
      if ('typo' in this.request.query) this.urlFor(LinksController, 'shw');
      return this.json([
        this.urlFor(LinksController, 'destroy', { id: 'a/b', tag: ['x', 'y'] }),
        this.urls.absoluteUrl(LinksController, 'show', { id: 7 }),
      ]);
    }

    show() {
      return {
        link: new (class {
          id = 7;
          secret = 'x';
        })(),
      };
    }

    destroy() {}

    @Get('/')
    home(@Param('to') to: string) {
      return to === 'action' ? this.redirect(LinksController, 'index') : this.redirect(to);
    }
  }
  const start = (view = '', settings: object = { basePath: 'shop/', origin: 'https://example.com/' }) =>
    startApp({
      classes: [LinksController],
      settings,
      files: { 'views/links/show.eta': view, 'public/a.css': 'a{}' },
    });

  it('are built from a controller and action, under the base path', async () => {
    expect((await (await start()).visitor.get('/shop/links', { host: 'other.test' })).json()).toEqual([
      '/shop/links/a%2Fb?tag=x&tag=y',
      'https://example.com/shop/links/7',
    ]);
  });

  it('of a misspelt action do not compile, and are an error', async () => {
    expect(await (await start()).visitor.read('/shop/links?typo')).toContain(
      'Did you mean &quot;show&quot;?',
    );
  });

  it.each([
    ['urlFor("links.show", it.link)', '/shop/links/7'],
    ['urlFor("/about#team", { a: 1 })', '/shop/about?a=1#team'],
    ['absoluteUrl("links.index")', 'https://example.com/shop/links'],
    ['linkTo("a", "/shopping")', '<a href="/shop/shopping">a</a>'],
    ['linkTo("a", urlFor("links.index"))', '<a href="/shop/links">a</a>'],
    ['asset("a.css").split("?")[0]', '/shop/a.css'],
    ['urlWith({ a: 1 })', '/shop/links/1?a=1'],
  ])('in a view, %s gives %s', async (code, expected) => {
    expect(await (await start(`<%= ${code} %>`)).visitor.read('/shop/links/1')).toBe(expected);
  });

  it.each(['action', '/links', '/shop/links'])('of a redirect to %s get the base path once', async (to) => {
    expect((await (await start()).visitor.get(`/shop?to=${to}`)).headers.location).toBe('/shop/links');
  });

  it('of files and the health check are under the base path, and nothing is outside it', async () => {
    const { visitor } = await start();
    const statusOf = async (url: string) => (await visitor.get(url)).statusCode;
    expect(await Promise.all(['/shop/a.css', '/shop/up', '/a.css', '/links'].map(statusOf))).toEqual([
      200, 200, 404, 404,
    ]);
  });

  it.each([
    ['urlFor("links.shw")', 'Did you mean &quot;links.show&quot;?'],
    ['urlFor("links.show")', 'Pass a value for: id.'],
    ['urlFor("links.show", 7)', 'as in { id: 7 }'],
    ['absoluteUrl("/")', 'Set origin'],
  ])('%s says what is wrong', async (code, expected) => {
    expect(await (await start(`<%= ${code} %>`, {})).visitor.read('/links/1')).toContain(expected);
  });

  it.each([
    { basePath: '/a/../b' },
    { basePath: '/:tenant' },
    { origin: 'example.com' },
    { origin: 'https://a.test/shop' },
  ])('refuse the setting %j at boot', async (settings) => {
    await expect(start('', settings)).rejects.toMatchObject({ code: 'E_CONFIG' });
  });
});
