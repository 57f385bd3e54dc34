import fc from 'fast-check';
import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Layout, Param, Post } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';
import { fallibleCommit, startApp } from '../support/web.js';

const respond = async (...app: Parameters<typeof startAction>) =>
  (await startAction(...app)).visitor.get('/act');

describe('views', () => {
  const files = {
    'views/act/index.eta': 'index <%= it?.a %>',
    'views/act/edit.eta': 'edit <%= it.a %>',
    'views/shared/x.eta': 'x',
  };

  it.each([
    ['nothing', () => {}, 200, 'index '],
    ['a plain object', () => ({ a: 1 }), 200, 'index 1'],
    ['the bag', (c) => void (c.bag.a = 2), 200, 'index 2'],
    ['render', (c) => c.render('edit', { a: 3 }, { status: 422 }), 422, 'edit 3'],
    ['render from views/', (c) => c.render('/shared/x'), 200, 'x'],
  ])('are rendered for %s', async (_, action, statusCode, body) => {
    expect(await respond(action, { files })).toMatchObject({ statusCode, body });
  });

  it.each([
    ['an array', () => [], 'returned an instance of Array'],
    ['text', () => 'hello', 'returned a string'],
    ['a result that is not returned', (c) => void c.redirect('/'), 'did not return it'],
    ['a status that is none', (c) => c.text('', { status: 42 }), 'not 42'],
  ])('are not rendered for %s', async (_, action, text) => {
    expect(await respond(action, { files })).toMatchObject({
      statusCode: 500,
      body: expect.stringContaining(text),
    });
  });
});

describe('a rejected form', () => {
  it('comes back in the same request with its message and all of a long input', async () => {
    const notes = 'x'.repeat(50_000);
    const reject = (c) => {
      c.flash.now('error', 'Too long');
      return c.render('edit', { notes: c.request.body.notes }, { status: 422 });
    };
    const files = { 'views/act/edit.eta': '<%= flash.get("error") %>: <%= it.notes %>' };
    const response = await (await startAction(reject, { files })).visitor.submit('/act', { notes });
    expect(response).toMatchObject({ statusCode: 422, body: `Too long: ${notes}`, cookies: [] });
  });
});

describe('@Layout', () => {
  @Layout('admin')
  class BaseController extends Controller {}
  class AdminController extends BaseController {
    @Get() inherited() {
      return this.render('/page');
    }
    @Get() @Layout('default') own() {
      return this.render('/page');
    }
    @Get() @Layout(false) none() {
      return this.render('/page');
    }
    @Get() chosen() {
      return this.render('/page', {}, { layout: false });
    }
  }
  class PlainController extends Controller {
    @Get() index() {
      return this.render('/page');
    }
  }
  const files = {
    'views/page.eta': 'page',
    'layouts/default.eta': 'default(<%= content() %>)',
    'layouts/admin.eta': 'admin(<%= content() %>)',
  };

  it.each([
    ['/plain', 'default(page)'],
    ['/admin/inherited', 'admin(page)'],
    ['/admin/own', 'default(page)'],
    ['/admin/none', 'page'],
    ['/admin/chosen', 'page'],
  ])('gives %s', async (url, body) => {
    const { visitor } = await startApp({
      classes: [AdminController, PlainController],
      files,
      mode: 'production',
    });
    expect(await visitor.read(url)).toBe(body);
  });

  it('fails at boot if the layout does not exist', async () => {
    await expect(startApp({ classes: [AdminController] })).rejects.toThrow(
      'There is no template layouts/admin.eta',
    );
  });
});

describe('plain results', () => {
  it('sends JSON, with a bigint as text', async () => {
    expect(await respond((c) => c.json({ id: 2n ** 60n }, { status: 201 }))).toMatchObject({
      statusCode: 201,
      body: '{"id":"1152921504606846976"}',
      headers: { 'content-type': 'application/json; charset=utf-8' },
    });
  });

  it('sends text as text, and nothing as 204', async () => {
    expect((await respond((c) => c.text('<b>'))).headers['content-type']).toBe('text/plain; charset=utf-8');
    expect(await respond((c) => c.empty())).toMatchObject({ statusCode: 204, body: '' });
  });

  it('sends the headers and cookies that were set', async () => {
    const response = await respond((c) => {
      c.response.header('Content-Type', 'application/rss+xml');
      c.response.setCookie('theme', 'dark; x');
      return c.text('');
    });
    expect(response.headers['content-type']).toBe('application/rss+xml');
    expect(response.headers['set-cookie']).toBe('theme=dark%3B%20x; Path=/; HttpOnly; SameSite=Lax');
  });

  it('refuses a header with a line break', async () => {
    const response = await respond((c) => c.response.header('x-name', 'a\r\nx-evil: 1'));
    expect(response.statusCode).toBe(500);
    expect(response.headers).not.toHaveProperty('x-evil');
  });
});

describe('redirects', () => {
  const OFF_SITE = [
    '//evil.test',
    '/\\evil.test',
    '/\t/evil.test',
    '\n//evil.test',
    'https://evil.test/',
    'javascript:alert(1)',
    'evil.test',
    '',
  ];

  it.each([
    ['/links?a=1#b', '/links?a=1#b'],
    ['/café 1%20', '/caf%C3%A9%201%20'],
    ['?page=2', '?page=2'],
  ])('go to %s with 303', async (url, location) => {
    expect(await respond((c) => c.redirect(url))).toMatchObject({ statusCode: 303, headers: { location } });
  });

  it.each(OFF_SITE)('do not go to %j', async (url) => {
    const response = await respond((c) => c.redirect(url));
    expect(response.statusCode).toBe(400);
    expect(response.headers).not.toHaveProperty('location');
  });

  it('leave the site when marked, but never for a script', async () => {
    const response = await respond((c) =>
      c.redirect('https://example.test/é', { external: true, status: 301 }),
    );
    expect(response).toMatchObject({ statusCode: 301, headers: { location: 'https://example.test/%C3%A9' } });
    expect((await respond((c) => c.redirect(' JavaScript:1', { external: true }))).statusCode).toBe(400);
  });

  it.each([
    ...[...OFF_SITE, undefined, ['/a'], 'http://app.test//evil.test'].map((target) => [target, '/home']),
    ['/links/7?tab=a', '/links/7?tab=a'],
    ['http://app.test/from?a=1', '/from?a=1'],
  ])('go back from %j to %s', async (target, location) => {
    const { visitor } = await startAction((c) => c.redirectBack(target, '/home'));
    expect((await visitor.get('/act', { host: 'app.test' })).headers.location).toBe(location);
  });

  it('stay on the site whatever the target', async () => {
    let target = '';
    const { visitor } = await startAction((c) => c.redirectBack(target, '/'));
    const unit = fc.constantFrom(
      '/',
      '\\',
      '.',
      '\t',
      ' ',
      '@',
      ':',
      '?',
      '#',
      '%',
      'a',
      'http:',
      '\ud800',
      '／',
    );
    const stays = fc.asyncProperty(fc.string({ unit, maxLength: 6 }), async (each) => {
      target = each;
      const { location } = (await visitor.get('/act')).headers;
      expect(location).toBeDefined();
      expect(new URL(location!, 'https://app.test/a').origin).toBe('https://app.test');
    });
    await fc.assert(stays, { seed: 7, numRuns: 300 });
  });

  describe('to an action', () => {
    class LinksController extends Controller {
      @Get() index() {}
      @Get(':id/edit') edit(@Param('id') _id: string) {}
      @Post() save() {
        return this.redirect(LinksController, 'index');
      }
    }
    const options = { classes: [LinksController] };

    it('fill the path, and put the rest in the query string', async () => {
      const parameters = { id: 'a/b', tag: ['x y', 2n], none: undefined };
      const response = await respond((c) => c.redirect(LinksController, 'edit', parameters), options);
      expect(response.headers.location).toBe('/links/a%2Fb/edit?tag=x%20y&tag=2');
    });

    it('need a value for each parameter', async () => {
      expect((await respond((c) => c.redirect(LinksController, 'edit'), options)).body).toContain(
        'Pass a value for: id',
      );
    });

    it('are checked by the compiler and at run time', async () => {
      // @ts-expect-error -- there is no such action
      const response = await respond((c) => c.redirect(LinksController, 'edti'), options);
      expect(response.body).toContain('LinksController.edti is not a @Get action');
    });
  });
});

describe('files', () => {
  const files = { 'storage/a b.txt': '0123456789', 'storage/.env': 'hidden', 'secret.txt': 'secret' };

  it('are sent with their type, privately, and in ranges', async () => {
    const { visitor } = await startAction((c) => c.file('storage', 'a b.txt'), { files });
    expect(await visitor.get('/act', { range: 'bytes=2-4' })).toMatchObject({
      statusCode: 206,
      body: '234',
      headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'private, no-cache' },
    });
    expect((await visitor.get('/act', { range: 'bytes=50-60' })).statusCode).toBe(416);
  });

  it('are downloaded under a name that stays a name', async () => {
    const response = await respond((c) => c.file('storage', 'a b.txt', { download: 'é"\r\n.txt' }), {
      files,
    });
    expect(response.headers['content-disposition']).toBe(
      `attachment; filename="_\\"__.txt"; filename*=UTF-8''%C3%A9%22__.txt`,
    );
  });

  it.each(['missing.txt', '../secret.txt', '..\\secret.txt', '/secret.txt', '.env', '', 'a\0', 'a b.txt/x'])(
    'give 404 for %j',
    async (name) => {
      expect((await respond((c) => c.file('storage', name), { files })).statusCode).toBe(404);
    },
  );
});

describe('streams', () => {
  it('are sent from an async iterable or from bytes', async () => {
    async function* rows() {
      yield 'a,';
      yield 'b';
    }
    expect(await respond((c) => c.stream(rows(), { type: 'text/csv', download: 'rows.csv' }))).toMatchObject({
      body: 'a,b',
      headers: { 'content-type': 'text/csv', 'content-disposition': 'attachment; filename="rows.csv"' },
    });
    expect((await respond((c) => c.stream(new Uint8Array([104, 105])))).body).toBe('hi');
  });

  it('give an error page if they fail before the first byte', async () => {
    const app = await startAction(async (c) => {
      const result = c.stream(createReadStream(`${app.root}/missing`), { download: 'a.bin' });
      await sleep(20);
      return result;
    });
    const response = await fetch(`${await app.listen()}/act`);
    expect(response.status).toBe(500);
    expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(response.headers.has('content-disposition')).toBe(false);
  });

  it.each(['the commit fails', 'the verb is HEAD'])('are destroyed unread when %s', async (when) => {
    const [source, commit] = [new PassThrough(), fallibleCommit()];
    commit.fails = when === 'the commit fails';
    const { visitor } = await startAction((c) => c.stream(source), { aroundRequest: commit.aroundRequest });
    await visitor.send(commit.fails ? 'GET' : 'HEAD', '/act');
    await expect.poll(() => source.destroyed).toBe(true);
  });
});
