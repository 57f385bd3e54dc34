import { type TestClient, useTestApp } from 'railkeep/testing';
import { describe, expect, test } from 'vitest';
import { Link } from '../../demo/models/link.js';
import { Tag } from '../../demo/models/tag.js';
import { User } from '../../demo/models/user.js';

const app = useTestApp();

const password = ' correct horse ';
let accounts = 0;

async function signUp(values = {}, client = app.client()) {
  const username = `user${++accounts}`;
  const page = await (
    await client.get('/signup')
  ).submit({
    Name: 'Ada',
    Username: username,
    Email: 'ada@example.com',
    Password: password,
    'Password confirmation': password,
    ...values,
  });
  return { client, page, username };
}

async function addLink(client: TestClient, values = {}) {
  const page = await client.get('/links/new');
  return page.submit({ Title: 'Docs', URL: 'https://example.com/docs', ...values }, { button: 'Save' });
}

const errorsOn = (page) =>
  page
    .$('.field-error')
    .toArray()
    .map((error) => page.$(error).text());
const titlesOn = (page) =>
  page
    .$('.links h2')
    .toArray()
    .map((title) => page.$(title).text());

describe('accounts', () => {
  test('signing up logs in, and stores only a salted hash', async () => {
    const [first, second] = [await signUp(), await signUp()];
    expect([first.page.path, first.page.$('.flash').text()]).toEqual(['/links', 'Welcome, Ada']);
    const hashes = await User.query()
      .where({ username: [first.username, second.username] })
      .pluck('passwordHash');
    expect(new Set(hashes).size).toBe(2);
    expect(hashes.join()).not.toContain('horse');
  });

  test('an invalid form comes back with a message at each field, without the password, and stores nothing', async () => {
    const { username } = await signUp();
    const before = await User.count();
    const { page } = await signUp({
      Name: ' ',
      Username: username.toUpperCase(),
      Email: 'ada',
      Password: 'short',
    });
    expect(page.status).toBe(422);
    expect(errorsOn(page)).toEqual([
      'Name is required',
      'Username is already taken',
      'Email must be a valid email address',
      'Password must be at least 8 characters',
      'Password confirmation must match password',
    ]);
    expect(page.$('[name="user.email"]').val()).toBe('ada');
    expect(page.body).not.toMatch(/short|horse/);
    expect(await User.count()).toBe(before);
  });

  test('of many who sign up with one name at once, one wins and the others get the form', async () => {
    const attempts = await Promise.all(Array.from({ length: 4 }, () => signUp({ Username: 'popular' })));
    expect(attempts.flatMap(({ page }) => errorsOn(page))).toEqual(
      Array.from({ length: 3 }, () => 'Username is already taken'),
    );
  });

  test('a visitor is sent to log in, and then back', async () => {
    const { username } = await signUp();
    const form = await app.client().get('/links/new?from=mail');
    expect(form.path).toBe('/login');
    const refused = await form.submit({ Username: username, Password: password.trim() });
    expect([refused.status, errorsOn(refused)]).toEqual([422, ['The username or password is wrong']]);
    const page = await refused.submit({ Username: ` ${username.toUpperCase()} `, Password: password });
    expect(page.path).toBe('/links/new?from=mail');
  });

  test('the menu bar differs once logged in, and logging out ends the session', async () => {
    const { client, page } = await signUp();
    expect(page.$('nav').text()).toMatch(/Ada\s+My links\s+Log out/);
    const home = await page.submit({}, { button: 'Log out' });
    expect(home.$('nav').text()).toMatch(/Log in\s+Sign up/);
    expect((await client.get('/links')).path).toBe('/login');
  });
});

describe('links', () => {
  test('one is added, edited and deleted, each with a message', async () => {
    const { client } = await signUp();
    const shown = await addLink(client, { Description: '<b>Read</b> later', Tags: 'TS, docs, ts,' });
    expect(shown.text).toContain('Link added Docs https://example.com/docs <b>Read</b> later docs ts');

    const form = await shown.click('Edit');
    expect(form.$('[name="link.tagList"]').val()).toBe('docs, ts');
    const edited = await form.submit({ Title: 'Manual', Description: '', Tags: '' }, { button: 'Save' });
    expect([edited.path, edited.text]).toEqual([
      shown.path,
      expect.stringContaining('Link saved Manual https://example.com/docs Added'),
    ]);

    const list = await edited.submit({}, { button: 'Delete' });
    expect(list.text).toMatch(/Link deleted .* You have no links yet/);
    expect((await client.get(shown.path)).status).toBe(404);
  });

  test.each(['javascript:alert(1)', 'ftp://example.com', 'example.com'])(
    '%s is refused as a URL, and nothing is stored',
    async (url) => {
      const page = await addLink((await signUp()).client, { Title: 'Refused', URL: url, Tags: 'refused' });
      expect([page.status, errorsOn(page), page.$('[name="link.url"]').val()]).toEqual([
        422,
        [expect.stringMatching(/^URL /)],
        url,
      ]);
      expect([await Link.exists({ title: 'Refused' }), await Tag.exists({ name: 'refused' })]).toEqual([
        false,
        false,
      ]);
    },
  );

  test('an edit from an outdated form comes back with what was typed', async () => {
    const shown = await addLink((await signUp()).client);
    const [first, second] = [await shown.click('Edit'), await shown.click('Edit')];
    await first.submit({ Title: 'First' }, { button: 'Save' });
    const page = await second.submit({ Title: 'Second' }, { button: 'Save' });
    expect([page.status, page.$('[name="link.title"]').val()]).toEqual([422, 'Second']);
    expect(page.$('.form-errors').text()).toMatch(/someone else/i);
  });

  test("another user's link is a 404 to read, edit or delete", async () => {
    const { path } = await addLink((await signUp()).client, { Title: 'Private' });
    const { client, page } = await signUp();
    const headers = { 'x-csrf-token': String(page.$('[name=_csrf]').val()) };
    const attempts = [
      await client.get(path),
      await client.get(`${path}/edit`),
      await client.request('PATCH', path, { headers, json: { link: { title: 'Taken' } } }),
      await client.request('DELETE', path, { headers }),
      await client.get('/links/99999999999999999999'),
    ];
    expect(attempts.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
    expect([titlesOn(await client.get('/links?q=private')), await Link.exists({ title: 'Private' })]).toEqual(
      [[], true],
    );
  });

  test('the list is searched and paged, newest first, and a tag leads to its links', async () => {
    const { client, username } = await signUp();
    const owner = (await User.findOne({ username }))!;
    for (let n = 1; n <= 12; n++) {
      await Link.create({
        owner,
        title: `Note ${n}`,
        url: 'https://example.com',
        tagList: n % 6 === 0 ? 'half dozen' : null,
      });
    }
    const found = await (await client.get('/links')).submit({ q: 'note' }, { button: 'Search' });
    expect(titlesOn(await found.click('Next'))).toEqual(['Note 2', 'Note 1']);
    expect(titlesOn(await found.click('half dozen'))).toEqual(['Note 12', 'Note 6']);
    expect((await client.get('/links?q=%25')).text).toContain('Nothing matches “%”');
  });
});
