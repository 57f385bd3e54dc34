import type { Controller } from 'railkeep';
import { describe, expect, expectTypeOf, it, onTestFinished, vi } from 'vitest';
import { Sealer } from '../../src/http/session/sealer.js';
import { startActions } from '../support/web-action.js';
import { fallibleCommit, gate } from '../support/web.js';

declare module 'railkeep' {
  interface SessionData {
    visits: number;
  }
}

const NAME = 'railkeep_session';

const actions: Record<string, (controller: Controller) => unknown> = {
  login: ({ session }) => {
    session.renew();
    session.set('user', 'ada');
  },
  same: ({ session }) => session.set('user', 'ada'),
  theme: ({ session }) => session.set('theme', 'dark'),
  logout: ({ session }) => session.destroy(),
  show: (c) => c.text(['user', 'theme', 'cart'].map((key) => c.session.get(key) ?? '-').join(' ')),
  untouched: () => {},
};

async function loggedIn(more: typeof actions = {}, options = {}) {
  const app = await startActions({ ...actions, ...more }, options);
  const response = await app.visitor.get('/act?login');
  return { ...app, response, show: () => app.visitor.read('/act?show') };
}

describe('the session', () => {
  it('is remembered for one visitor, in a cookie that hides it', async () => {
    const { show, response, newVisitor } = await loggedIn();
    expect(await show()).toBe('ada - -');
    expect(await newVisitor().read('/act?show')).toBe('- - -');
    expect(response.headers['set-cookie']).toMatch(
      /^railkeep_session=v1\.[\w-]+; Max-Age=2592000; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    expect(Buffer.from(response.cookies[0]!.value.slice(3), 'base64url').includes('user')).toBe(false);
    expect(response.headers['cache-control']).toBe('private, no-cache');
  });

  it('has a Secure, host-only cookie on HTTPS', async () => {
    const { visitor } = await loggedIn();
    const https = { 'x-forwarded-proto': 'https' };
    expect(await visitor.read('/act?show', https)).toBe('- - -');
    expect((await visitor.get('/act?login', https)).cookies).toMatchObject([
      { name: `__Host-${NAME}`, secure: true },
    ]);
    expect(await visitor.read('/act?show', https)).toBe('ada - -');
  });

  it('is not decrypted until it is used, and then only once', async () => {
    const { visitor, show } = await loggedIn();
    const open = vi.spyOn(Sealer.prototype, 'open');
    onTestFinished(() => open.mockRestore());
    await visitor.get('/act?untouched');
    expect(open).not.toHaveBeenCalled();
    await show();
    await show();
    expect(open).toHaveBeenCalledOnce();
  });

  it.each(['show', 'same', 'untouched'])('is not written when unchanged (%s)', async (action) => {
    expect((await (await loggedIn()).visitor.get(`/act?${action}`)).cookies).toEqual([]);
  });

  it('notices a change inside a stored value, and a deletion', async () => {
    const { visitor, show } = await loggedIn({
      start: ({ session }) => session.set('cart', [1]),
      add: ({ session }) => void session.get('cart').push(2),
      forget: ({ session }) => session.delete('user'),
    });
    for (const action of ['start', 'add', 'forget']) await visitor.get(`/act?${action}`);
    expect(await show()).toBe('- - 1,2');
  });

  it('keeps nothing of a change that failed, for the next request with the same cookie', async () => {
    const { visitor, show } = await loggedIn({
      start: ({ session }) => session.set('cart', [1]),
      fail: ({ session }) => {
        session.get('cart').push(2);
        throw new Error('Out of stock');
      },
    });
    for (const action of ['start', 'fail']) await visitor.get(`/act?${action}`);
    expect(await show()).toBe('ada - 1');
  });

  it.each([
    ['altered', (value) => value.slice(0, 30) + (value[30] === 'A' ? 'B' : 'A') + value.slice(31)],
    ['cut short', (value) => value.slice(0, 12)],
    ['of another version', (value) => value.replace('v1.', 'v2.')],
    ['nonsense', () => '%%%'],
  ])('is empty when its cookie is %s', async (_, change) => {
    const { visitor, show } = await loggedIn();
    visitor.cookies.set(NAME, change(visitor.cookies.get(NAME)));
    expect(await show()).toBe('- - -');
  });

  it('expires on the server, whatever the browser keeps', async () => {
    const { show } = await loggedIn({}, { settings: { session: { maxAgeSeconds: 60 } } });
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 30_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect(await show()).toBe('ada - -');
    vi.setSystemTime(Date.now() + 32_000);
    expect(await show()).toBe('- - -');
  });

  it('survives a change of secret while the old one is listed', async () => {
    const withSecrets = async (secrets: string[], cookie: string) => {
      const { visitor } = await startActions(actions, { secrets });
      visitor.cookies.set(NAME, cookie);
      return visitor;
    };
    const old = (await loggedIn({}, { secrets: ['old'] })).visitor.cookies.get(NAME)!;
    const rotating = await withSecrets(['new', 'old'], old);
    await rotating.get('/act?theme');
    expect(await (await withSecrets(['new'], rotating.cookies.get(NAME)!)).read('/act?show')).toBe(
      'ada dark -',
    );
    expect(await (await withSecrets(['new'], old)).read('/act?show')).toBe('- - -');
  });

  it('is removed by destroy', async () => {
    const { visitor } = await loggedIn();
    await visitor.get('/act?logout');
    expect(visitor.cookies.size).toBe(0);
  });

  it('is a loud error, before the commit, when it is too large', async () => {
    const commits = vi.fn();
    const aroundRequest = (run) => Promise.resolve(run()).then((result) => (commits(), result));
    const fill = (c) => c.session.set('cart', 'x'.repeat(Number(c.request.query.fill)));
    const { visitor, logs } = await loggedIn({ fill }, { aroundRequest });
    expect((await visitor.get('/act?fill=2800')).statusCode).toBe(204);
    commits.mockClear();
    expect(await visitor.get('/act?fill=3100')).toMatchObject({ statusCode: 500, cookies: [] });
    expect(commits).not.toHaveBeenCalled();
    expect(logs).toContainEqual(
      expect.objectContaining({ err: expect.objectContaining({ code: 'E_COOKIE_TOO_LARGE' }) }),
    );
  });

  it.each([new Date(), 1n, NaN, { at: new Map() }])(
    'refuses %o, which would not come back as it is',
    async (value) => {
      const { visitor } = await loggedIn({ store: ({ session }) => session.set('cart', value) });
      expect(await visitor.read('/act?store')).toContain('The session cannot hold this value');
    },
  );

  it('is left as it was when the commit fails', async () => {
    const commit = fallibleCommit();
    const files = { 'rescues/error.eta': '<%= csrfToken() %>' };
    const { visitor, show } = await loggedIn({}, { aroundRequest: commit.aroundRequest, files });
    commit.fails = true;
    expect((await visitor.get('/act?theme')).statusCode).toBe(500);
    expect(await show()).toBe('ada - -');
  });

  it('types the keys that are declared', async () => {
    const { visitor } = await loggedIn({
      typed: (c) => {
        expectTypeOf(c.session.get('visits')).toEqualTypeOf<number | undefined>();
        expectTypeOf(c.session.get('undeclared')).toBeAny();
        // @ts-expect-error -- visits is a number
        c.session.set('visits', 'many');
        return c.json(c.session.has('visits'));
      },
    });
    expect(await visitor.read('/act?typed')).toBe('true');
  });
});

describe('a slow request', () => {
  async function overtakenBy(action: string, slow: (controller: Controller) => unknown) {
    const { pass, reached, open } = gate();
    const { visitor, show } = await loggedIn({ slow: (c) => pass().then(() => slow(c)) });
    const pending = visitor.get('/act?slow');
    await reached;
    await visitor.get(`/act?${action}`);
    open();
    await pending;
    return show();
  }
  const addToCart = ({ session }: Controller) => session.set('cart', 'book');

  it.each([
    ['reads the session', (c) => c.text(c.session.get('user') + c.context.csrfToken())],
    ['sets a flash', ({ flash }) => flash.set('message', 'Done')],
    ['changes the session', addToCart],
    ['renews the session', ({ session }) => session.renew()],
  ])('that %s does not undo a logout', async (_, slow) => {
    expect(await overtakenBy('logout', slow)).toBe('- - -');
  });

  it('writes only the keys that it changed', async () => {
    expect(await overtakenBy('theme', addToCart)).toBe('ada dark book');
  });
});
