import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { AppFolder, BLOG, CHECKOUT } from '../support/app-folder.js';
import { launch } from '../support/command.js';
import { temporaryFolder } from '../support/database.js';
import { GENERATORS, useGeneratedPages } from './generated-pages.js';

const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };

async function run(cwd: string, ...command: string[]) {
  const { status, stdout, output } = await launch(cwd, command, { env }).ended;
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

/** What a clone would hold if the working tree were committed. */
async function freshCheckout() {
  const folder = await temporaryFolder();
  const listed = await run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file !== '' && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(folder, file));
  }
  return folder;
}

async function generateAndCheck({ root }: AppFolder) {
  const railkeep = (...args: string[]) => run(root, 'npx', '--no', 'railkeep', ...args);
  for (const args of GENERATORS) await railkeep('generate', ...args);
  await railkeep('db', 'migrate');
  await railkeep('check');
  expect(await run(root, 'npm', 'test')).toMatch(/Tests +24 passed \(24\)/);
}

const SOURCES = {
  async 'the packed tarball'() {
    const folder = await temporaryFolder();
    await run(CHECKOUT, 'npm', 'pack', '--pack-destination', folder);
    return join(folder, readdirSync(folder)[0]!);
  },
  async 'a git URL'() {
    const folder = await freshCheckout();
    await run(folder, 'git', 'init');
    await run(folder, 'git', 'add', '.');
    const identity = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    await run(folder, 'git', ...identity.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Package');
    return `git+${pathToFileURL(folder).href}`;
  },
};

async function passesOwnTests(app: { root: string }) {
  expect(await run(app.root, 'npm', 'test')).toContain('2 passed');
}

test.each(Object.entries(SOURCES))(
  'from %s, a new application tests, builds and serves',
  async (name, source) => {
    const parent = await temporaryFolder();
    const tools = new AppFolder(join(parent, 'tools'));
    tools.write({ 'package.json': '{}' });
    await run(tools.root, 'npm', 'install', await source());
    const app = new AppFolder(join(parent, 'my blog'));
    await run(tools.root, 'npx', '--no', 'railkeep', 'new', app.root);
    rmSync(tools.root, { recursive: true });

    const copies = Object.keys(JSON.parse(app.read('package-lock.json')).packages);
    expect(
      copies.filter((path) => /node_modules\/(railkeep|fastify|kysely|tsyringe|vitest)$/.test(path)),
    ).toHaveLength(5);

    // One of the two is enough to show that the generators are in the package.
    const generates = name === 'the packed tarball';
    await (generates ? generateAndCheck(app) : passesOwnTests(app));

    app.write(Object.fromEntries(Object.entries(BLOG).filter(([file]) => !file.includes('migrations'))));
    await run(app.root, 'npx', '--no', 'railkeep', 'db', 'generate', 'create-blog');
    await run(app.root, 'npx', '--no', 'tsc');
    await run(app.root, 'npm', 'run', 'build');
    await run(app.root, 'npm', 'ci', '--omit=dev');
    const server = await launch(app.root, ['npm', 'start']).listening();
    expect(await server.text('/')).toContain('Welcome to My blog');
    await server.post('/authors', { name: 'A' });
    expect(await server.text('/authors')).toBe('["A"]');
    if (generates) await useGeneratedPages(server.url);
    expect((await server.stop()).stdout).toContain('Stopping');
  },
);

test('in a fresh checkout, npm ci and npm start serve the demo, also under NODE_ENV', async () => {
  const folder = await freshCheckout();
  const options = { env: { ...env, NODE_ENV: 'production' } };
  expect(await launch(folder, ['npm', 'ci'], options).ended).toMatchObject({ status: 0 });
  const server = await launch(folder, ['npm', 'start'], options).listening();
  expect((await fetch(`${server.url}/login`)).status).toBe(200);
});
