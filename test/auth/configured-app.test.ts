import { expect, it } from 'vitest';
import { startSmtp } from '../mail/site.js';
import { eventually, SECRET, serve, succeed } from '../support/command.js';
import { browser, createConfiguredApp } from './configured-app.js';

// Has the server say which of the optional libraries it loads.
const WATCH_IMPORTS = `
  export function resolve(specifier, context, next) {
    if (/^(nodemailer|markdown-it|html-to-text)$/.test(specifier)) process._rawDebug('loading ' + specifier);
    return next(specifier, context);
  }`;

it('a built application has all that app.config.ts sets, and loads nodemailer only to send', async () => {
  const app = await (await createConfiguredApp()).withEmptyDatabase();
  app.write({
    'watch.mjs': WATCH_IMPORTS,
    'register.mjs': "import { register } from 'node:module'; register('./watch.mjs', import.meta.url);",
  });
  const smtp = await startSmtp();
  await succeed(app.root, ['build']);
  const env = { APP_SECRET: SECRET, SMTP_URL: smtp.url, NODE_OPTIONS: '--import ./register.mjs' };
  const { url, output, text, stop } = await serve(app.root, ['start'], { env });
  const visit = browser();

  const refused = await visit(`${url}/app/posts?page=2`);
  expect(Object.fromEntries(refused.headers)).toMatchObject({ location: '/app/login', 'x-plugin': 'on' });
  expect((await visit(`${url}/app/visits/enter`)).headers.get('location')).toBe('/app/posts?page=2');
  expect(await (await visit(`${url}/app/posts`)).text()).toBe('3 POSTS by ada');
  expect(await text('/app/blog.css')).toBe('a{}');
  expect(output()).not.toContain('loading ');

  await visit(`${url}/app/visits/greet`);
  await eventually(() => expect(smtp.received[0]?.mail.text?.trim()).toBe('https://example.test/app/posts'));
  expect(output()).toContain('loading nodemailer');
  expect((await stop()).status).toBe(0);

  expect(await succeed(app.root, ['db', 'generate', 'nothing'])).toContain(
    'The migrations already match the models',
  );
}, 240_000);
