import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { AppFolder, BLOG } from '../support/app-folder.js';
import { launch } from '../support/command.js';
import { temporaryFolder } from '../support/database.js';

export const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };

export async function run(cwd: string, ...command: string[]) {
  const { status, stdout, output } = await launch(cwd, command, { env }).ended;
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

/** Installs Railkeep from `spec`, and has that copy make an application. */
export async function newAppFrom(spec: string) {
  const parent = await temporaryFolder();
  const tools = new AppFolder(join(parent, 'tools'));
  tools.write({ 'package.json': '{}' });
  await run(tools.root, 'npm', 'install', spec);
  const app = new AppFolder(join(parent, 'my blog'));
  await run(tools.root, 'npx', '--no', 'railkeep', 'new', app.root);
  rmSync(tools.root, { recursive: true });

  const copies = Object.keys(JSON.parse(app.read('package-lock.json')).packages);
  expect(
    copies.filter((path) => /node_modules\/(railkeep|fastify|kysely|tsyringe|vitest)$/.test(path)),
  ).toHaveLength(5);

  return app;
}

/** Adds models, builds, and serves with no development dependencies. */
export async function buildAndServe(app: AppFolder) {
  app.write(Object.fromEntries(Object.entries(BLOG).filter(([file]) => !file.includes('migrations'))));
  await run(app.root, 'npx', '--no', 'railkeep', 'db', 'generate', 'create-blog');
  await run(app.root, 'npx', '--no', 'tsc');
  await run(app.root, 'npm', 'run', 'build');
  await run(app.root, 'npm', 'ci', '--omit=dev');
  const server = await launch(app.root, ['npm', 'start']).listening();
  expect(await server.text('/')).toContain('Welcome to My blog');
  await server.post('/authors', { name: 'A' });
  expect(await server.text('/authors')).toBe('["A"]');
  return server;
}
