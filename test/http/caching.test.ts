import { Controller, Get, HttpCache, NotFoundError, Post } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startActions } from '../support/web-action.js';
import { startApp } from '../support/web.js';

@HttpCache({ maxAgeSeconds: 60, public: true, etag: true, vary: ['X-Tenant'] })
class NewsController extends Controller {
  @Get()
  @Post('')
  index() {
    const { query } = this.request;
    if ('missing' in query) throw new NotFoundError();
    if ('session' in query) this.session.get('userId');
    if ('cookie' in query) this.response.setCookie('a', 'b');
    return 'away' in query ? this.redirect('/') : this.text(`news ${String(query.version)}`);
  }

  @Get()
  @HttpCache({ noStore: true })
  secret() {
    return this.text('secret');
  }
}

describe('@HttpCache', () => {
  const start = async () => (await startApp({ classes: [NewsController] })).visitor;

  it('sets the headers, and answers 304 while the body is the same', async () => {
    const visitor = await start();
    const { headers } = await visitor.get('/news');
    expect(headers).toMatchObject({ 'cache-control': 'public, max-age=60', vary: 'X-Tenant' });
    const again = { 'if-none-match': `"other", ${headers.etag}` };
    expect(await visitor.get('/news', again)).toMatchObject({
      statusCode: 304,
      body: '',
      headers: { etag: headers.etag, 'cache-control': 'public, max-age=60' },
    });
    expect((await visitor.get('/news?version=2', again)).statusCode).toBe(200);
  });

  it.each([
    ['/news?session', 'private, max-age=60'],
    ['/news?cookie', 'private, max-age=60'],
    ['/news?missing', 'no-store'],
    ['/news?away', undefined],
    ['/news/secret', 'no-store'],
  ])('gives %s the Cache-Control %s', async (url, expected) => {
    expect((await (await start()).get(url)).headers['cache-control']).toBe(expected);
  });

  it('leaves a POST alone', async () => {
    expect(await (await start()).submit('/news', {}, { 'if-none-match': '*' })).toMatchObject({
      statusCode: 200,
      headers: { 'cache-control': 'private, no-cache' },
    });
  });
});

describe('notModified', () => {
  const lastModified = new Date('2024-03-09T10:00:00.500Z');

  async function start() {
    const state = { version: 1n };
    const app = await startActions(
      {
        show: (c) => c.notModified({ etag: state.version, lastModified }) ?? {},
        flash: (c) => c.flash.set('message', 'Hi'),
        login: (c) => c.session.set('userId', 1),
      },
      { files: { 'views/act/index.eta': '<%= cspNonce() %>' } },
    );
    const first = await app.visitor.get('/act?show');
    const again = () => app.visitor.get('/act?show', { 'if-none-match': first.headers.etag as string });
    return { ...app, state, first, again };
  }

  it('answers 304 without rendering, and leaves the policy of the client’s copy in force', async () => {
    const { first, again } = await start();
    expect(first.headers).toMatchObject({
      'last-modified': 'Sat, 09 Mar 2024 10:00:00 GMT',
      'cache-control': 'private, no-cache',
    });
    const response = await again();
    expect([response.statusCode, response.body, response.headers['content-security-policy']]).toEqual([
      304,
      '',
      undefined,
    ]);
  });

  it('goes by the date when there is no tag', async () => {
    const { visitor } = await start();
    const since = async (date: string) =>
      (await visitor.get('/act?show', { 'if-modified-since': date })).statusCode;
    expect([
      await since('Sat, 09 Mar 2024 10:00:00 GMT'),
      await since('Sat, 09 Mar 2024 09:59:59 GMT'),
      await since('x'),
    ]).toEqual([304, 200, 200]);
  });

  type App = Awaited<ReturnType<typeof start>>;
  it.each<[string, (app: App) => unknown]>([
    ['the version', ({ state }) => state.version++],
    ['a template', ({ write }) => write('views/act/index.eta', 'new')],
    ['a style sheet', ({ write }) => write('public/app.css', 'a{}')],
    ['the session', ({ visitor }) => visitor.get('/act?login')],
    ['the flash', ({ visitor }) => visitor.get('/act?flash')],
  ])('sends the page again after a change to %s', async (_, change) => {
    const app = await start();
    await change(app);
    expect((await app.again()).statusCode).toBe(200);
  });
});
