import { useTestApp } from 'railkeep/testing';
import { expect, test } from 'vitest';
import { createAppFolder } from '../support/app-folder.js';

const { root } = await createAppFolder({
  'src/shop.ts': `
    import { Controller, Get, Post } from 'railkeep';
    export class ShopController extends Controller {
      @Get() index() {}
      @Post() echo() { const { _csrf, ...fields } = this.request.body; return this.json(fields); }
      @Post() logIn() { this.session.set('user', 1); this.flash.set('message', 'Hello & welcome'); return this.redirect('/shop?in=1'); }
      @Get() user() { return this.json(this.session.get('user') ?? null); }
      @Get() loop() { return this.redirect('/shop/loop'); }
      @Get() away() { return this.redirect('https://example.com/', { external: true }); }
    }`,
  'views/shop/index.eta': `
    <ul><li>One</li><li>T<b>wo</b></li></ul><script>unseen</script><a href="shop/user">Who am I</a>
    <form method="post" action="/shop/log-in"><input type="hidden" name="_csrf" value="<%= csrfToken() %>"><button>Log in</button></form>
    <form action="/shop?old=1" id="search"><input name="q" aria-label="Search"></form>
    <form method="POST" action="/shop/echo" id="order">
      <input type="hidden" name="_csrf" value="<%= csrfToken() %>">
      <label for="t">Title</label><input id="t" name="title" value="A &amp; B">
      <label>Notes <textarea name="notes">\none\ntwo</textarea></label>
      <input type="hidden" name="gift" value="0"><label><input type="checkbox" name="gift" value="1" checked> Gift</label>
      <label><input type="checkbox" name="tags" value="1"> Red</label><label><input type="checkbox" name="tags" value="2" checked> Blue</label>
      <label><input type="radio" name="size" value="s" checked> Small</label><label><input type="radio" name="size" value="l"> Large</label>
      <select name="city"><option disabled>None</option><option value="1">Oslo</option><option>Rome</option></select>
      <select name="days" multiple><option>Mon</option><option>Tue</option></select>
      <fieldset disabled><input name="locked" value="x"></fieldset>
      <button name="next" value="save">Save</button><button name="next" value="copy">Copy</button>
    </form>
    <input name="outside" form="order" value="o">`,
});
const app = useTestApp({ root });
const shop = () => app.client().get('/shop');

test('sends what a browser would for an untouched form', async () => {
  const answer = await (await shop()).submit({}, { form: '#order' });
  expect(answer.json()).toEqual({
    title: 'A & B',
    notes: 'one\r\ntwo',
    gift: ['0', '1'],
    tags: '2',
    size: 's',
    city: '1',
    next: 'save',
    outside: 'o',
  });
});

test('fills fields by name or label, and presses the chosen button', async () => {
  const values = {
    Title: 'é',
    Notes: 7,
    Gift: false,
    tags: ['Red', 2],
    Large: true,
    city: 'Rome',
    days: ['Mon', 'Tue'],
  };
  const answer = await (await shop()).submit(values, { button: 'Copy' });
  expect(answer.json()).toEqual({
    title: 'é',
    notes: '7',
    gift: '0',
    tags: ['1', '2'],
    size: 'l',
    city: 'Rome',
    days: ['Mon', 'Tue'],
    next: 'copy',
    outside: 'o',
  });
});

test('a GET form replaces the query string', async () => {
  expect((await (await shop()).submit({ Search: 'a b' })).path).toBe('/shop?q=a+b');
});

test('follows a redirect with its cookies, which no other client has', async () => {
  const page = await (await shop()).submit({}, { button: 'Log in' });
  expect([page.status, page.path]).toEqual([200, '/shop?in=1']);
  expect(page.$('.flash').text()).toBe('Hello & welcome');
  expect((await page.click('Who am I')).json()).toBe(1);
  expect((await app.client().get('/shop/user')).json()).toBe(null);
});

test('gives the redirect itself when asked to, or when it leaves the site', async () => {
  const stayed = await (await shop()).submit({}, { button: 'Log in', followRedirects: false });
  expect([stayed.status, stayed.headers.get('location')]).toEqual([303, '/shop?in=1']);
  expect((await app.client().get('/shop/away')).status).toBe(303);
  await expect(app.client().get('/shop/loop')).rejects.toThrow('redirects without end');
});

test('a bare request passes the CSRF check only with a token', async () => {
  const client = app.client();
  const token = (await client.get('/shop')).$('[name=_csrf]').attr('value')!;
  const send = (headers = {}) => client.request('POST', '/shop/echo', { json: { a: 1 }, headers });
  expect((await send()).status).toBe(403);
  expect((await send({ 'X-CSRF-Token': token })).json()).toEqual({ a: 1 });
});

test('text is what a visitor reads', async () => {
  expect((await shop()).text).toContain('One Two Who am I');
});

test.each([
  [{ titel: 'x' }, {}, 'no field "titel". Did you mean "title"?'],
  [{ city: 'None' }, {}, 'no choice "None"'],
  [{ locked: 'y' }, {}, 'disabled or read-only'],
  [{ size: ['s', 'l'] }, {}, 'takes one choice'],
  [{ title: new File([], 'a') }, {}, 'takes no File'],
  [{}, { button: 'Sav' }, 'no button "Sav". Did you mean "Save"?'],
  [{}, {}, '3 forms on /shop fit'],
])('refuses what a visitor could not do: %j %j', async (values, options, message) => {
  await expect((await shop()).submit(values, options)).rejects.toThrow(message);
});
