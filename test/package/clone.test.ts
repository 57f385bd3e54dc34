import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/app-folder.js';
import { launch } from '../support/command.js';
import { temporaryFolder } from '../support/database.js';
import { buildAndServe, env, newAppFrom, run } from './install.js';

/** What a clone would hold if the working tree were committed. */
async function freshCheckout() {
  const folder = await temporaryFolder();
  const listed = await run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file !== '' && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(folder, file));
  }
  return folder;
}

test('from a git URL, a new application tests, builds and serves', async () => {
  const folder = await freshCheckout();
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  const identity = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  await run(folder, 'git', ...identity.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Package');
  const app = await newAppFrom(`git+${pathToFileURL(folder).href}`);
  expect(await run(app.root, 'npm', 'test')).toContain('2 passed');
  const server = await buildAndServe(app);
  expect((await server.stop()).stdout).toContain('Stopping');
});

test('in a fresh checkout, npm ci and npm start serve the demo, also under NODE_ENV', async () => {
  const folder = await freshCheckout();
  const options = { env: { ...env, NODE_ENV: 'production' } };
  expect(await launch(folder, ['npm', 'ci'], options).ended).toMatchObject({ status: 0 });
  const server = await launch(folder, ['npm', 'start'], options).listening();
  expect((await fetch(`${server.url}/login`)).status).toBe(200);
});
