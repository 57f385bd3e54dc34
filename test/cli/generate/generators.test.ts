import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type AppFolder, BLOG, CHECKOUT, createAppFolder } from '../../support/app-folder.js';
import { launch, railkeep, succeed } from '../../support/command.js';

const generate = (app: AppFolder, line: string) => succeed(app.root, ['generate', ...line.split(' ')]);

const filesOf = (app: AppFolder) =>
  ['src', 'test', 'views'].flatMap((folder) =>
    readdirSync(app.path(folder), { recursive: true, encoding: 'utf8' }),
  );

async function tool(app: AppFolder, script: string, ...args: string[]) {
  const command = [process.execPath, join(CHECKOUT, 'node_modules', script), ...args];
  const { status, output } = await launch(app.root, command).ended;
  expect(status === 0 ? '' : output).toBe('');
  return output;
}

test('code generated under awkward names compiles, is formatted and passes its tests', async () => {
  const app = await createAppFolder(BLOG);
  await generate(
    app,
    'scaffold classes order:integer? open:boolean? parent:references:Class? post:references',
  );
  await generate(app, 'scaffold property code:string:5:unique class:references rate:decimal:2,2');
  await generate(app, 'scaffold Post');
  await generate(app, 'controller PagesController about contact_us');
  await generate(app, 'component menu_bar');
  await generate(app, 'filter require-admin');

  await tool(app, 'typescript/bin/tsc');
  const written = ['src/models/class.ts', 'src/models/property.ts', 'src/filters', 'components', 'test'];
  const controllers = ['classes', 'properties', 'pages'].map(
    (name) => `src/controllers/${name}-controller.ts`,
  );
  await tool(
    app,
    'oxfmt/bin/oxfmt',
    '-c',
    join(CHECKOUT, '.oxfmtrc.json'),
    '--check',
    ...written,
    ...controllers,
  );
  const output = await tool(
    app,
    'vitest/vitest.mjs',
    'run',
    '--maxWorkers=1',
    '--no-isolate',
    'test/co',
    'test/filters',
  );
  expect(output).toMatch(/Test Files +6 passed/);
}, 300_000);

test("a model's migration leaves other changes of the models for their own", async () => {
  const post = String(BLOG['src/models/post.ts']).replace('title!', 'heading!');
  const app = await createAppFolder({ ...BLOG, 'src/models/post.ts': post });
  const [file] = /src\/migrations\/\S+/.exec(
    await generate(app, 'model comments body:text post:references'),
  )!;

  expect(app.read(file)).toContain("db.addForeignKey('comments', 'post_id', 'posts')");
  expect(app.read(file)).not.toMatch(/heading|title|dropColumn/);
  const { stderr } = await railkeep(app.root, ['db', 'generate', 'the-rest']);
  expect(stderr).toContain('posts.title');
  expect(stderr).not.toContain('comments');
}, 120_000);

test('a refusal names its cause and writes nothing', async () => {
  const { 'src/migrations/20240101000000-create-blog.ts': _, ...unmigrated } = BLOG;
  const app = await createAppFolder({
    ...unmigrated,
    'views/notes/show.eta': 'Mine',
    'app.config.ts': "export default { session: { store: 'cookie' } };",
  });
  const before = filesOf(app);
  const refusals = {
    'scaffold Note title': 'views/notes/show.eta',
    'model Post title': 'The model Post exists',
    'model Note autor:references': 'Did you mean "Author"?',
    'model Note post:references': 'railkeep db generate',
    auth: "needs session: { store: 'database' }",
  };
  for (const [line, cause] of Object.entries(refusals)) {
    const { status, stderr } = await railkeep(app.root, ['generate', ...line.split(' ')]);
    expect([line, status, stderr]).toEqual([line, 1, expect.stringContaining(cause)]);
  }
  expect(filesOf(app)).toEqual(before);
}, 180_000);
