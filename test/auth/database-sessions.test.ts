import { Controller, Get, Param, onStatement, runSql, SkipSession, sql } from 'railkeep';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { DatabaseSessions } from '../../src/auth/database-sessions.js';
import { readSchema } from '../../src/database/schema/read-schema.js';
import { activeConnection } from '../../src/record/connection.js';
import { bootApp, type BootedApp } from '../support/web-boot.js';
import type { Visitor } from '../support/web-visitor.js';
import { gate, recordingLogger } from '../support/web.js';
import { SITE, User } from './site.js';

let slow = gate();

class StoreController extends Controller {
  @Get()
  index() {
    return this.json(['theme', 'cart', 'odd\0"key'].map((key) => this.session.get(key) ?? null));
  }

  @Get()
  async set(@Param('key') key: string, @Param('json', 'text', { required: false }) json?: string) {
    if ('slow' in this.request.query) await slow.pass();
    this.session.set(key.replace('odd', 'odd\0"key'), json && JSON.parse(json));
    if ('fail' in this.request.query) throw new Error('Failed');
    return this.redirect('/store');
  }

  @Get()
  @SkipSession()
  skipping() {
    return this.text('use' in this.request.query ? this.session.get('theme') : 'quick');
  }
}

let app: BootedApp;
beforeAll(async () => {
  const config = { auth: { user: User }, session: { store: 'database' as const } };
  app = await bootApp({ ...SITE, classes: [...SITE.classes, StoreController], config });
  for (const name of ['ada', 'bob']) await User.create({ name });
});
afterAll(() => app.close());
beforeEach(async () => {
  slow = gate();
  await runSql(sql`delete from railkeep_sessions`);
});

const rows = () => runSql<any>(sql`select * from railkeep_sessions`);
const set = (visitor: Visitor, key: string, value: unknown, flag = '') =>
  visitor.get(`/store/set?${new URLSearchParams({ key, json: JSON.stringify(value) ?? '' })}&${flag}`);
const stored = async (visitor: Visitor) => (await visitor.get('/store')).json();

async function loggedIn(name = 'ada') {
  const visitor = app.newVisitor();
  await visitor.submit('/login', { name });
  return visitor;
}

function copyOf(visitor: Visitor) {
  const copy = app.newVisitor();
  for (const [name, value] of visitor.cookies) copy.cookies.set(name, value);
  return copy;
}

function sessionStatements() {
  const statements: string[] = [];
  onTestFinished(
    onStatement(({ sql }) => {
      if (sql.includes('railkeep_sessions')) statements.push(sql);
    }),
  );
  return statements;
}

describe('a database session', () => {
  it('is a row, in a table that needs no migration and that the schema tools pass over', async () => {
    await loggedIn();
    const id = expect.stringMatching(/^[\da-f]{64}$/);
    expect(await rows()).toEqual([{ id, user_id: '1', data: { userId: '1' }, expires_at: expect.any(Date) }]);
    const tables = await readSchema(activeConnection().databases.primary('default'));
    expect(tables.map(({ name }) => name)).toEqual(['users']);
  });

  it('holds what a cookie could not, and any text, exactly', async () => {
    const visitor = app.newVisitor();
    const odd = { z: '\0\ud800', a: [1.5, null] };
    await set(visitor, 'cart', 'x'.repeat(9000));
    await set(visitor, 'odd', odd);
    expect(await visitor.read('/store')).toBe(JSON.stringify([null, 'x'.repeat(9000), odd]));
    await set(visitor, 'odd', undefined);
    expect((await stored(visitor))[2]).toBeNull();
  });

  it('really ends at logout: a copy of its cookie is worthless', async () => {
    const visitor = await loggedIn();
    const copy = copyOf(visitor);
    expect(await copy.read('/who')).toBe('ada');
    await visitor.submit('/logout');
    expect(await copy.read('/who')).toBe('nobody');
    expect(await rows()).toEqual([]);
  });

  it('keeps its values at login, under an id that the old cookie does not have', async () => {
    const visitor = app.newVisitor();
    await set(visitor, 'cart', 'book');
    const copy = copyOf(visitor);
    await visitor.submit('/login', { name: 'ada' });
    expect(await stored(visitor)).toEqual([null, 'book', null]);
    expect([await copy.read('/who'), await stored(copy)]).toEqual(['nobody', [null, null, null]]);
  });

  it('drops one user’s values when another logs in', async () => {
    const visitor = await loggedIn();
    await set(visitor, 'cart', 'book');
    await visitor.submit('/login', { name: 'bob' });
    expect([await visitor.read('/who'), await stored(visitor)]).toEqual(['bob', [null, null, null]]);
    expect(await rows()).toMatchObject([{ user_id: '2' }]);
  });

  it('can be ended on all of one user’s devices, unless that request fails', async () => {
    const [here, there, other] = [await loggedIn(), await loggedIn(), await loggedIn('bob')];
    await set(there, 'theme', 'dark');
    const names = () => Promise.all([here, there, other].map((each) => each.read('/who')));
    await here.submit('/logout-everywhere', { fail: 'true' });
    expect(await names()).toEqual(['ada', 'ada', 'bob']);
    await here.submit('/logout-everywhere');
    expect(await names()).toEqual(['nobody', 'nobody', 'bob']);
  });

  it('is not written by a request that fails', async () => {
    const visitor = await loggedIn();
    await set(visitor, 'theme', 'dark', 'fail');
    expect(await stored(visitor)).toEqual([null, null, null]);
  });

  it('costs a visitor with only a CSRF token no statement, and an unchanged session one', async () => {
    const ada = await loggedIn();
    const statements = sessionStatements();
    const visitor = app.newVisitor();
    await visitor.token();
    await visitor.get('/store');
    await ada.get('/up');
    expect(await ada.read('/store/skipping')).toBe('quick');
    expect(statements).toEqual([]);
    expect((await ada.get('/store')).cookies).toEqual([]);
    expect(statements).toEqual([expect.stringMatching(/^select/)]);
  });

  it('cannot be used by an action that skips it', async () => {
    expect(await (await loggedIn()).read('/store/skipping?use')).toContain('This action has @SkipSession()');
  });

  it('is not replaced when the database cannot be read', async () => {
    const visitor = await loggedIn();
    const find = vi.spyOn(DatabaseSessions.prototype, 'find').mockRejectedValue(new Error('Down'));
    expect(await visitor.get('/who')).toMatchObject({ statusCode: 500, cookies: [] });
    find.mockRestore();
    expect(await visitor.read('/who')).toBe('ada');
  });

  it('expires, and is then swept away while the others stay', async () => {
    const [ada, bob] = [await loggedIn(), await loggedIn('bob')];
    await runSql(
      sql`update railkeep_sessions set expires_at = now() - interval '1 second' where user_id = '1'`,
    );
    expect([await ada.read('/who'), await bob.read('/who')]).toEqual(['nobody', 'bob']);
    const sessions = new DatabaseSessions();
    await sessions.start(recordingLogger().logger);
    await sessions.stop();
    expect(await rows()).toMatchObject([{ user_id: '2' }]);
  });

  it('is written before the redirect is sent, however slow the database', async () => {
    const write = gate();
    // oxlint-disable-next-line typescript/unbound-method -- it is applied to its own instance
    const { insert } = DatabaseSessions.prototype;
    const spy = vi.spyOn(DatabaseSessions.prototype, 'insert').mockImplementation(function (
      this: DatabaseSessions,
      ...values
    ) {
      return write.pass().then(() => insert.apply(this, values));
    });
    onTestFinished(() => spy.mockRestore());
    const answered = vi.fn();
    const pending = set(app.newVisitor(), 'theme', 'dark').then(answered);
    await write.reached;
    await app.newVisitor().get('/up');
    expect(answered).not.toHaveBeenCalled();
    write.open();
    await pending;
    expect(await rows()).toHaveLength(1);
  });
});

describe('a slow request', () => {
  async function overtaken(visitor: Visitor, by: () => Promise<unknown>) {
    const pending = set(visitor, 'cart', 'book', 'slow');
    await slow.reached;
    await by();
    slow.open();
    return pending;
  }

  it('does not undo a logout', async () => {
    const visitor = await loggedIn();
    expect((await overtaken(visitor, () => visitor.submit('/logout'))).cookies).toEqual([]);
    expect(await rows()).toEqual([]);
  });

  it.each([true, false])('writes only the keys that it changed (logged in: %s)', async (isLoggedIn) => {
    const visitor = isLoggedIn ? await loggedIn() : app.newVisitor();
    await visitor.token();
    await overtaken(visitor, () => set(visitor, 'theme', 'dark'));
    expect(await stored(visitor)).toEqual(['dark', 'book', null]);
  });
});
