import { beforeAll, expect, test } from 'vitest';
import { BLOG, createAppFolder } from '../support/app-folder.js';
import { railkeep, succeed } from '../support/command.js';

const app = await createAppFolder(BLOG);
beforeAll(() => app.withEmptyDatabase().then(() => {}));

test('routes lists each route, and needs no database', async () => {
  const stdout = await succeed(app.path('src/models'), ['routes'], { env: { DATABASE_URL: 'none' } });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.split(/ +/)),
  ).toEqual([
    ['GET', '/', 'HomeController.index'],
    ['GET', '/authors', 'AuthorsController.index'],
    ['POST', '/authors', 'AuthorsController.create'],
  ]);
});

test('run passes arguments, services and the working folder, and ends with the exit code despite a timer', async () => {
  app.write({
    'scripts/names.ts': `
      import { existsSync } from 'node:fs';
      import type { ScriptContext } from 'railkeep';
      import { Library } from '../src/services/library.js';
      export default async function ({ args, resolve }: ScriptContext) {
        setInterval(() => {}, 1000);
        console.log(JSON.stringify([args, process.argv.slice(2), existsSync('names.ts'), await resolve(Library).names()]));
        process.exitCode = 3;
      }`,
  });
  const args = ['a b', '--help'];
  const { status, stdout } = await railkeep(app.path('scripts'), ['run', 'names.ts', ...args]);
  expect([status, JSON.parse(stdout)]).toEqual([3, [args, args, true, []]]);
});

test.each([
  ['await Author.find(99);', /^.*Author.*99.*\n {2}in scripts\/fail\.ts:2\n$/],
  ['null.name;', /TypeError[^]*fail\.ts:2/],
  ['setTimeout(() => Author.count(), 500);', /E_NOT_CONNECTED|closed/],
])('a script that fails with %s says where, and ends with 1', async (code, message) => {
  app.write({ 'scripts/fail.ts': `import { Author } from '../src/models/author.js';\n${code}` });
  const { status, stderr } = await railkeep(app.root, ['run', 'scripts/fail.ts'], {
    env: { LOG_LEVEL: 'warn' },
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('run names a file that is missing', async () => {
  expect((await railkeep(app.root, ['run', 'none.ts'])).stderr).toContain('There is no file none.ts');
});

test('console runs piped lines in order, and reports a failure', async () => {
  const input =
    "const a = await Author.create({\n name: 'A' })\nresolve(Library).names()\nAuthor.find(0)\nawait a.delete()\nAuthor.count()";
  const { status, stdout } = await railkeep(app.root, ['console'], { input });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^\[ 'A' \]\nUncaught.*Author.*\n0\n$/)]);
});

test('a type that is imported as a value gets a hint', async () => {
  const { root } = await createAppFolder({
    'src/a.ts': `import { ActionResult, Controller, Get } from 'railkeep';
      export class AController extends Controller { @Get() index(): ActionResult { return this.empty(); } }`,
  });
  expect((await railkeep(root, ['routes'])).stderr).toMatch(/Cannot load src\/a\.ts[^]*"import type"/);
});
