import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { AppFolder } from '../support/app-folder.js';
import { railkeep, succeed } from '../support/command.js';
import { temporaryFolder } from '../support/database.js';

const pathsOf = (command: Command): string[][] =>
  command.commands.flatMap((each) => [[], ...pathsOf(each)].map((rest) => [each.name(), ...rest]));

test('every command has --help, also outside an application', async () => {
  const folder = await temporaryFolder();
  for (const path of pathsOf(createProgram())) {
    expect(await succeed(folder, [...path, '--help'])).toContain(`Usage: railkeep ${path.join(' ')}`);
  }
});

test.each(['dev', 'build', 'start', 'routes', 'console', 'run a.ts', 'db migrate'])(
  '%s says that it is outside an application, with no stack',
  async (command) => {
    const { status, stderr } = await railkeep(await temporaryFolder(), command.split(' '));
    expect(stderr).toMatch(/^.* is not inside a Railkeep application.*\n$/);
    expect(status).toBe(1);
  },
);

test('new writes an application with its own secret and its own copy of Railkeep', async () => {
  const parent = await temporaryFolder();
  const [app, other] = ["Zoë's <Blog>", 'other'].map((name) => new AppFolder(join(parent, name)));
  mkdirSync(other!.path('.git'), { recursive: true });
  await succeed(parent, ['new', "Zoë's <Blog>", '--no-install']);
  await succeed(other!.root, ['new', '.', '--no-install', '--from', 'railkeep@^1.2.0']);

  expect(JSON.parse(app!.read('package.json'))).toMatchObject({
    name: 'zoe-s-blog',
    dependencies: { railkeep: 'file:vendor/railkeep.tgz' },
  });
  expect(existsSync(app!.path('vendor/railkeep.tgz'))).toBe(true);
  expect(app!.read('layouts/default.eta')).toContain("'Zoë s blog'");
  expect(app!.read('.gitignore')).toContain('.env');
  expect(statSync(app!.path('.env')).mode & 0o777).toBe(0o600);
  expect(app!.read('.env')).not.toBe(other!.read('.env'));
  expect(JSON.parse(other!.read('package.json')).dependencies).toEqual({ railkeep: '^1.2.0' });
});

test.each([
  [['.'], 'is not empty'],
  [['notes.txt'], 'a file has that name'],
  [['a/b', '--from', './missing.tgz'], 'does not exist'],
])('new %j is refused, and changes nothing', async (args, message) => {
  const folder = new AppFolder(await temporaryFolder());
  folder.write({ 'notes.txt': 'mine' });
  const { status, stderr } = await railkeep(folder.root, ['new', ...args, '--no-install']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(readdirSync(folder.root)).toEqual(['notes.txt']);
});
