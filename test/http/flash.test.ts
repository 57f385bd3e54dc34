import { describe, expect, it } from 'vitest';
import { startActions } from '../support/web-action.js';
import { fallibleCommit } from '../support/web.js';

const files = {
  'layouts/default.eta': '<%= flash.get("a") ?? "-" %><%= flash.get("b") ?? "-" %>',
  'views/blank.eta': '',
  'rescues/not-found.eta': '',
  'public/app.css': 'b{}',
};

const page = (c) => c.render('/blank');
const pageAfter = (change) => (c) => {
  change(c.flash);
  return page(c);
};

async function start(options = {}) {
  const { visitor } = await startActions(
    {
      set: (c) => {
        c.flash.set('a', 'A');
        c.flash.set('b', 'B');
        return c.redirect('/act?page');
      },
      page,
      silent: (c) => c.render('/blank', {}, { layout: false }),
      hop: (c) => c.redirect('/act?page'),
      json: (c) => c.json({}),
      now: pageAfter((flash) => flash.now('a', 'N')),
      keepAll: pageAfter((flash) => flash.keep()),
      keepOne: pageAfter((flash) => flash.keep('b')),
      discard: ({ flash }) => flash.discard('a'),
      cancel: ({ flash }) => {
        flash.set('a', 'C');
        flash.discard();
      },
      huge: ({ flash }) => flash.set('a', 'x'.repeat(4000)),
    },
    { files, ...options },
  );
  return visitor;
}

async function afterSet() {
  const visitor = await start();
  await visitor.get('/act?set');
  return visitor;
}

describe('the flash', () => {
  it.each([
    ['is shown once', 'page', 'AB', '--'],
    ['is dropped by a page that does not show it', 'silent', '', '--'],
    ['outlasts a second redirect', 'hop', '', 'AB'],
    ['outlasts a JSON action', 'json', '{}', 'AB'],
    ['takes a message for now alone', 'now', 'NB', '--'],
    ['can be kept', 'keepAll', 'AB', 'AB'],
    ['can be kept in part', 'keepOne', 'AB', '-B'],
    ['can be discarded in part', 'discard', '', '-B'],
    ['can be discarded after it was set', 'cancel', '', '--'],
  ])('%s', async (_, action, first, second) => {
    const visitor = await afterSet();
    expect([await visitor.read(`/act?${action}`), await visitor.read('/act?page')]).toEqual([first, second]);
  });

  it('leaves no cookie behind', async () => {
    const visitor = await afterSet();
    await visitor.get('/act?page');
    expect(visitor.cookies.size).toBe(0);
  });

  it.each([
    ['a static file', '/app.css', {}],
    ['a missing icon', '/favicon.ico', {}],
    ['the health check', '/up', {}],
    ['a script’s fetch', '/act?page', { 'sec-fetch-dest': 'empty', accept: '*/*' }],
    ['an XMLHttpRequest', '/act?page', { 'x-requested-with': 'XMLHttpRequest', accept: 'text/html' }],
    ['an image', '/act?page', { accept: 'image/avif,*/*;q=0.8' }],
    ['a prefetch', '/act?page', { 'sec-purpose': 'prefetch', accept: 'text/html' }],
  ])('is not used up by %s', async (_, url, headers) => {
    const visitor = await afterSet();
    await visitor.get(url, headers);
    expect(await visitor.read('/act?page')).toBe('AB');
  });

  it('is used up by a page that Turbo fetches', async () => {
    const visitor = await afterSet();
    await visitor.get('/act?page', { 'sec-fetch-dest': 'empty', accept: 'text/html' });
    expect(await visitor.read('/act?page')).toBe('--');
  });

  it('is neither shown nor stored when the commit fails', async () => {
    const commit = fallibleCommit();
    commit.fails = true;
    const visitor = await start({
      aroundRequest: commit.aroundRequest,
      files: { ...files, 'rescues/error.eta': '' },
    });
    expect(await visitor.get('/act?set')).toMatchObject({ statusCode: 500, body: '--', cookies: [] });
  });

  it('is a loud error when it is too large', async () => {
    expect(await (await start()).read('/act?huge')).toContain('browsers keep at most 4096');
  });

  it('cannot be passed off as a session', async () => {
    const visitor = await afterSet();
    visitor.cookies.set('railkeep_session', visitor.cookies.get('railkeep_session_flash')!);
    expect((await visitor.get('/test-token')).cookies).toMatchObject([{ name: 'railkeep_session' }]);
  });
});
