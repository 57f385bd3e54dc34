import { InvalidMailError, Mailer, Outbox, type MailOptions } from 'railkeep';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { bootApp, type BootedApp } from '../support/web-boot.js';
import { ORIGIN, SITE } from './site.js';

let app: BootedApp;
beforeAll(async () => {
  const files = {
    ...SITE.files,
    'layouts/mail.text.eta': '<%= content() %>\n-- \nThe team',
    'views/mail/list.text.eta':
      'Hi <%= it.name %>\n<% for (const n of [1, 2]) { %>\n- <%= n %>\n<% } %>\n<%= urlFor("/a", { b: 1, c: 2 }) %>',
    'views/mail/local.eta': '<%= t("Hello") %> <%= formatNumber(1.5) %>',
    'views/mail/personal.eta': '<%= csrfToken() %>',
    'locales/de.json': '{ "Hello": "Hallo" }',
  };
  // In tests nothing goes to the server that is named.
  const mail = { from: '"The Site" <site@example.test>', url: 'smtp://127.0.0.1:1' };
  app = await bootApp({ ...SITE, files, config: { origin: ORIGIN, mail } });
});
afterAll(() => app.close());
beforeEach(() => app.resolve(Outbox).clear());

const render = (template: string, options: MailOptions = {}) =>
  app
    .resolve(Mailer)
    .render(template, { to: 'a@example.test', subject: 'S', data: { name: 'A' }, ...options });

describe('a mail', () => {
  it('is captured by the time that the request is answered, in its layout and with whole URLs', async () => {
    await app.newVisitor().get('/signups?name=%3CAda%3E');
    expect(app.resolve(Outbox).messages).toMatchObject([
      {
        from: { name: 'The Site', address: 'site@example.test' },
        to: [{ name: '<Ada>', address: 'ada@example.test' }],
        subject: 'Welcome, <Ada>',
        html: '<body><h1>Hello &lt;Ada&gt;</h1><a href="https://example.test/signups">Start</a><p>The team</p></body>',
        text: 'Hello <Ada>\n\nStart <https://example.test/signups>\n\nThe team',
      },
    ]);
  });

  it('is not sent by a request that rolls back', async () => {
    expect((await app.newVisitor().get('/signups?fail')).statusCode).toBe(500);
    expect(app.resolve(Outbox).messages).toEqual([]);
  });

  it('can be plain text, which keeps its lines and is not escaped', async () => {
    expect(await render('list', { data: { name: "O'Neil &amp; <co>" } })).toMatchObject({
      html: undefined,
      text: "Hi O'Neil &amp; <co>\n- 1\n- 2\nhttps://example.test/a?b=1&c=2\n-- \nThe team",
    });
  });

  it('is in the locale that it is given', async () => {
    expect((await render('local', { layout: false, locale: 'de' })).html).toBe('Hallo 1,5');
    expect((await render('local', { layout: false })).html).toBe('Hello 1.5');
  });

  it.each<MailOptions>([
    { to: 'a@example.test, b@example.test' },
    { to: 'a@example.test\r\nBcc: b@example.test' },
    { to: 'A <a@example.test>, B <b@example.test>' },
    { to: 'ada' },
    { to: null as never },
    { to: [] },
    { subject: ' ' },
    { headers: { Bcc: 'b@example.test' } },
    { attachments: [{ filename: 'a', path: 'app.config.ts' } as never] },
  ])('with %j is refused', async (options) => {
    await expect(render('local', options)).rejects.toThrow(InvalidMailError);
  });

  it.each([
    ['welcom', {}, 'Did you mean "welcome"?'],
    ['local', { layout: 'mial' }, 'There is no template layouts/mial.eta'],
    ['personal', {}, 'mail has no helper that needs a request'],
  ])('from the template %s with %j says what is wrong', async (template, options, expected) => {
    await expect(render(template, options)).rejects.toThrow(expected);
  });
});
