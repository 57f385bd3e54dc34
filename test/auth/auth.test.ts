import { onStatement } from 'railkeep';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bootApp, bootForTest, type BootedApp } from '../support/web-boot.js';
import { SITE, User } from './site.js';

describe.each(['cookie', 'database'] as const)('with sessions in the %s', (store) => {
  let app: BootedApp;
  beforeAll(async () => {
    app = await bootApp({ ...SITE, config: { auth: { user: User }, session: { store } } });
    await User.create({ name: 'ada', role: 'admin' });
    await User.create({ name: 'bob' });
  });
  afterAll(() => app.close());

  async function loggedIn(name: string) {
    const visitor = app.newVisitor();
    await visitor.submit('/login', { name });
    return visitor;
  }

  it('a visitor is sent to log in, and then back to where they were going, once', async () => {
    const visitor = app.newVisitor();
    expect((await visitor.get('/notes?page=2')).headers.location).toBe('/login');
    expect((await visitor.submit('/login', { name: 'ada' })).headers.location).toBe('/notes?page=2');
    expect(await visitor.read('/notes')).toBe('ada as ada');
    expect((await visitor.submit('/login', { name: 'ada' })).headers.location).toBe('/home');
  });

  it('a form that is turned away leads back to the page that held it', async () => {
    const visitor = app.newVisitor();
    await visitor.submit('/notes', {}, { host: 'site.test', referer: 'http://site.test/notes/open' });
    expect((await visitor.submit('/login', { name: 'ada' })).headers.location).toBe('/notes/open');
  });

  it.each(['https://elsewhere.test/', '//elsewhere.test', '/\\elsewhere.test', 'javascript:alert(1)'])(
    'the way back is never to %s',
    async (target) => {
      const visitor = app.newVisitor();
      visitor.cookies.set('railkeep_return', target);
      expect((await visitor.submit('/login', { name: 'ada' })).headers.location).toBe('/home');
    },
  );

  it('an image or a prefetch does not become the way back', async () => {
    const visitor = app.newVisitor();
    await visitor.get('/notes?wanted');
    await visitor.get('/notes?image', { 'sec-fetch-dest': 'image', accept: 'image/*' });
    expect((await visitor.submit('/login', { name: 'ada' })).headers.location).toBe('/notes?wanted');
  });

  it('a JSON client gets 401, and htmx is told to leave the page', async () => {
    const json = await app.newVisitor().get('/notes', { accept: 'application/json' });
    expect(json.json()).toMatchObject({ status: 401, code: 'E_UNAUTHORIZED' });
    const htmx = await app.newVisitor().get('/notes', { 'hx-request': 'true' });
    expect(htmx).toMatchObject({ statusCode: 204, headers: { 'hx-redirect': '/login' } });
  });

  it('views, error pages too, see the current user and their roles', async () => {
    expect(await app.newVisitor().read('/notes/open')).toBe('guest false');
    const ada = await loggedIn('ada');
    expect(await ada.read('/notes/open')).toBe('ada true');
    expect(await ada.read('/nowhere')).toBe('Not here, ada');
  });

  it('the user is read once for filter, action and view', async () => {
    const ada = await loggedIn('ada');
    const statements: string[] = [];
    onTestFinished(onStatement(({ sql }) => void statements.push(sql)));
    await ada.get('/notes');
    expect(statements.filter((sql) => sql.includes('"users"'))).toHaveLength(1);
  });

  it('a role filter lets in only those who have one of its roles', async () => {
    expect(await (await loggedIn('ada')).read('/notes/review')).toBe('reviewing');
    expect((await (await loggedIn('bob')).get('/notes/review')).statusCode).toBe(403);
    expect((await app.newVisitor().get('/notes/review')).headers.location).toBe('/login');
  });

  it('logging in ends the tokens from before, and logging out ends the login', async () => {
    const visitor = app.newVisitor();
    const _csrf = await visitor.token();
    await visitor.post('/login', { _csrf, name: 'ada' });
    expect((await visitor.post('/logout', { _csrf })).statusCode).toBe(403);
    await visitor.submit('/logout');
    expect(await visitor.read('/who')).toBe('nobody');
  });

  it('a user who has been deleted is a visitor', async () => {
    const user = await User.create({ name: 'gone' });
    const visitor = await loggedIn('gone');
    await user.delete();
    expect((await visitor.get('/notes')).headers.location).toBe('/login');
  });

  it('an action that needs the user gives 401 without one', async () => {
    expect((await app.newVisitor().submit('/logout-everywhere')).statusCode).toBe(401);
  });
});

describe('the auth setting', () => {
  it('chooses the login page and the roles, under a base path too', async () => {
    const auth = { user: User, loginPath: '/enter', roles: async ({ name }: User) => [name] };
    const visitor = (await bootForTest({ ...SITE, config: { auth, basePath: '/app' } })).newVisitor();
    await User.create({ name: 'editor' });
    expect((await visitor.get('/app/notes/review')).headers.location).toBe('/app/enter');
    const _csrf = await visitor.read('/app/test-token');
    expect((await visitor.post('/app/login', { _csrf, name: 'editor' })).headers.location).toBe(
      '/app/notes/review',
    );
    expect(await visitor.read('/app/notes/review')).toBe('reviewing');
  });

  it('is asked for at boot by an application that uses Auth', async () => {
    await expect(bootApp(SITE)).rejects.toThrow('Add "auth: { user: User }" to app.config.ts');
  });

  it('must name a record class', async () => {
    await expect(bootApp({ config: { auth: {} as never } })).rejects.toThrow('"auth.user" must be a class');
    await expect(bootApp({ config: { auth: { user: class Plain {} } } })).rejects.toThrow('Plain');
  });

  it('cannot revoke sessions that are in cookies, and says so', async () => {
    const visitor = (await bootForTest({ ...SITE, config: { auth: { user: User } } })).newVisitor();
    await User.create({ name: 'ada' });
    await visitor.submit('/login', { name: 'ada' });
    expect((await visitor.submit('/logout-everywhere')).body).toContain('cannot be revoked');
  });
});
