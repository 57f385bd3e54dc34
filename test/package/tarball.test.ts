import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type AppFolder, CHECKOUT } from '../support/app-folder.js';
import { temporaryFolder } from '../support/database.js';
import { GENERATORS, useGeneratedPages } from './generated-pages.js';
import { buildAndServe, newAppFrom, run } from './install.js';

async function generateAndCheck({ root }: AppFolder) {
  const railkeep = (...args: string[]) => run(root, 'npx', '--no', 'railkeep', ...args);
  for (const args of GENERATORS) await railkeep('generate', ...args);
  await railkeep('db', 'migrate');
  await railkeep('check');
  expect(await run(root, 'npm', 'test')).toMatch(/Tests +24 passed \(24\)/);
}

test('from the packed tarball, a new application generates pages, tests, builds and serves', async () => {
  const folder = await temporaryFolder();
  await run(CHECKOUT, 'npm', 'pack', '--pack-destination', folder);
  const app = await newAppFrom(join(folder, readdirSync(folder)[0]!));
  await generateAndCheck(app);
  const server = await buildAndServe(app);
  await useGeneratedPages(server.url);
  expect((await server.stop()).stdout).toContain('Stopping');
});
