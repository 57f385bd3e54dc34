import { get } from 'node:http';
import { Controller, Get } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/web.js';

const files = {
  'public/css/app.css': 'b{}',
  'public/é 100%.txt': 'odd',
  'public/robots.txt': 'robots',
  'public/.env': 'secret',
  'public/.git/config': 'secret',
  'views/home.eta': 'secret',
};

describe.each(['development', 'production'] as const)('public/ in %s', (mode) => {
  it('is served with types and validators', async () => {
    const { visitor } = await startApp({ files, mode });
    const response = await visitor.get('/css/app.css?v=1');
    expect(response).toMatchObject({ body: 'b{}', headers: { 'content-type': 'text/css; charset=utf-8' } });
    expect((await visitor.get('/css/app.css', { 'if-none-match': response.headers.etag! })).statusCode).toBe(
      304,
    );
    expect(await visitor.read(`/${encodeURIComponent('é 100%.txt')}`)).toBe('odd');
  });

  it('serves a file that is added later, even if the folder is too', async () => {
    const { visitor, write } = await startApp({ mode });
    write('public/new.txt', 'new');
    expect(await visitor.read('/new.txt')).toBe('new');
  });

  it('gives away no dotfile, folder or file outside it', async () => {
    const { port } = new URL(await (await startApp({ files, mode })).listen());
    const paths = [
      '/.env',
      '/%2Eenv',
      '/.git/config',
      '/css',
      '/css/',
      '/../views/home.eta',
      '/css/%2e%2e/%2e%2e/views/home.eta',
      '/..%2fviews%2fhome.eta',
      '/..%5cviews%5chome.eta',
      '/robots.txt%00',
      `/${'a'.repeat(1000)}`,
    ];
    // `fetch` would tidy the paths before sending them.
    const statusOf = (path) =>
      new Promise((resolve) =>
        get({ host: '127.0.0.1', port, path }, (response) => resolve(response.resume().statusCode)),
      );
    expect(await Promise.all(paths.map(statusOf))).toEqual(paths.map(() => 404));
  });

  it('is not hidden by a route that takes any name', async () => {
    class PagesController extends Controller {
      @Get('/:slug') show() {
        return this.text('page');
      }
    }
    const { visitor } = await startApp({ files, mode, classes: [PagesController] });
    expect([await visitor.read('/robots.txt'), await visitor.read('/about')]).toEqual(['robots', 'page']);
  });
});
