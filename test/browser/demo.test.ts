import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { CHECKOUT, createAppFolder } from '../support/app-folder.js';
import { SECRET, serve, succeed } from '../support/command.js';
import { onServer, testDatabaseConfig } from '../support/database.js';
import { accessibilityFaults, openPage, screenshot } from './support.js';

const DEMO = [
  'app.config.ts',
  'tsconfig.json',
  'demo',
  'views',
  'layouts',
  'components',
  'rescues',
  'public',
];
const PASSWORD = 'correct horse';

/** Builds a copy of the demo, and gives the function that starts its production server on one database. */
async function buildDemo() {
  const app = await createAppFolder();
  for (const name of [...DEMO, 'src', 'test']) rmSync(app.path(name), { recursive: true, force: true });
  for (const name of DEMO) cpSync(join(CHECKOUT, name), app.path(name), { recursive: true });
  if (!onServer) await app.withEmptyDatabase();
  const DATABASE_URL = onServer ? (await testDatabaseConfig()).url : undefined;
  await succeed(app.root, ['build']);
  return () => serve(app.root, ['start'], { env: { APP_SECRET: SECRET, DATABASE_URL } });
}

async function submit(page: Page, values: Record<string, string>, button: string) {
  for (const [label, value] of Object.entries(values))
    await page.getByLabel(label, { exact: true }).fill(value);
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: button }).click()]);
}

async function follow(page: Page, name: string) {
  await Promise.all([
    page.waitForEvent('load'),
    page.getByRole('link', { name, exact: true }).first().click(),
  ]);
}

/** Checks that the page is accessible and fits, at desktop and at phone width. */
async function look(page: Page, name: string) {
  for (const [size, width, colorScheme] of [
    ['dark', 1100, 'dark'],
    ['phone', 360, 'light'],
    ['desktop', 1100, 'light'],
  ] as const) {
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme });
    expect([name, size, await accessibilityFaults(page)]).toEqual([name, size, []]);
    expect([name, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([name, width]);
    await screenshot(page, `demo-${name}-${size}`);
  }
}

const account = (username: string) => ({
  Name: 'Ada Lovelace',
  Username: username,
  Email: 'ada@example.com',
  Password: PASSWORD,
  'Password confirmation': PASSWORD,
});

test('a visitor signs up, keeps links, and finds them again after a restart', async () => {
  const start = await buildDemo();
  let server = await start();
  const page = await openPage();
  const scriptErrors: Error[] = [];
  page.on('pageerror', (error) => scriptErrors.push(error));
  const text = (selector: string) => page.locator(selector).allInnerTexts();

  await page.goto(server.url);
  await look(page, 'home');
  await follow(page, 'Create an account');
  await look(page, 'signup');
  await submit(page, account('ada'), 'Sign up');
  expect(await text('.flash')).toEqual(['Welcome, Ada Lovelace']);
  await look(page, 'empty');

  await follow(page, 'Add a link');
  await look(page, 'new');
  const link = {
    Title: 'Kysely <3 SQL',
    URL: 'ftp://kysely.dev',
    Description: 'A type-safe query builder.\nRead the recipes.',
    Tags: 'SQL, typescript',
  };
  await page.evaluate('document.querySelector("main form").noValidate = true');
  await submit(page, link, 'Save');
  expect(await text('.field-error')).toEqual([expect.stringMatching(/^URL /)]);
  expect(await page.getByLabel('Description').inputValue()).toBe(link.Description);
  await look(page, 'invalid');
  await submit(page, { URL: `https://kysely.dev/docs/${'recipes'.repeat(12)}` }, 'Save');
  const linkPath = new URL(page.url()).pathname;
  await look(page, 'show');

  await follow(page, 'Edit');
  await look(page, 'edit');
  await submit(page, { Title: 'Kysely recipes' }, 'Save');
  expect([await text('.flash'), await text('h1')]).toEqual([['Link saved'], ['Kysely recipes']]);
  for (let n = 1; n <= 10; n++) {
    await page.goto(`${server.url}/links/new`);
    await submit(
      page,
      { Title: `Release notes, part ${n}`, URL: 'https://www.example.com/notes', Tags: n % 2 ? 'news' : '' },
      'Save',
    );
  }
  await follow(page, 'My links');
  await look(page, 'list');
  await follow(page, 'Next');
  await follow(page, 'sql');
  expect(await text('.links h2')).toEqual(['Kysely recipes']);
  await look(page, 'search');

  const stranger = await openPage();
  await stranger.goto(`${server.url}/signup`);
  await submit(stranger, account('ADA'), 'Sign up');
  expect(await stranger.locator('.field-error').allInnerTexts()).toEqual(['Username is already taken']);
  await submit(stranger, account('grace'), 'Sign up');
  expect((await stranger.goto(server.url + linkPath))?.status()).toBe(404);
  await look(stranger, 'not-found');

  const cookies = await page.context().cookies();
  await submit(page, {}, 'Log out');
  await page.context().addCookies(cookies);
  await server.stop();
  server = await start();
  await page.goto(server.url + linkPath);
  expect(await text('h1')).toEqual(['Log in']);
  await submit(page, { Username: 'ada', Password: 'wrong' }, 'Log in');
  await look(page, 'login');
  await submit(page, { Password: PASSWORD }, 'Log in');
  expect([page.url(), await text('h1')]).toEqual([server.url + linkPath, ['Kysely recipes']]);

  page.once('dialog', (dialog) => void dialog.accept());
  await submit(page, {}, 'Delete');
  expect([await text('.flash'), await text('main > .aside'), scriptErrors]).toEqual([
    ['Link deleted'],
    ['10 links'],
    [],
  ]);
}, 300_000);
