import { afterEach, expect, test, vi } from 'vitest';
import { activeConnection, isConnected } from '../../src/record/connection.js';
import { BLOG } from '../support/app-folder.js';
import { bootWith } from './helpers.js';

afterEach(() => vi.unstubAllEnvs());

const MIGRATION = 'src/migrations/20240101000000-create-blog.ts';

test('migrates at boot, and commits or rolls back each request as a whole', async () => {
  const { get, post, warnings } = await bootWith(BLOG);
  expect((await post('/authors', { name: 'kept' })).json()).toEqual({ posts: 0 });
  expect((await post('/authors', { name: 'regretted' })).statusCode).toBe(418);
  expect((await get('/authors')).json()).toEqual(['kept']);
  expect(warnings()).toEqual([]);
});

test('/up fails once the database does', async () => {
  const { get } = await bootWith({});
  expect((await get('/up')).statusCode).toBe(200);
  await activeConnection().databases.primary('default').close();
  expect((await get('/up')).statusCode).toBe(503);
});

test('logs SQL at debug level, without its values', async () => {
  vi.stubEnv('LOG_LEVEL', 'debug');
  const { post, logs } = await bootWith(BLOG);
  await post('/authors', { name: 'confidential' });
  expect(logs).toContainEqual(
    expect.objectContaining({ level: 20, msg: expect.stringMatching(/^insert into "authors"/i) }),
  );
  expect(JSON.stringify(logs)).not.toContain('confidential');
});

test('says which migrations are pending when it is told not to apply them', async () => {
  const { get, warnings } = await bootWith(BLOG, 'development', { migrateAtBoot: false });
  expect(warnings()).toEqual([expect.stringMatching(/20240101000000-create-blog.*railkeep db migrate/)]);
  expect((await get('/authors')).statusCode).toBe(500);
});

test('development does not apply a migration that has yet to be filled in', async () => {
  const { warnings } = await bootWith({
    'src/migrations/1-blank.ts': 'export async function up(db: unknown) {}',
  });
  expect(warnings()).toEqual([expect.stringContaining('pending: 1-blank')]);
});

test('warns, with the command, of models that have no tables', async () => {
  const { [MIGRATION]: _, ...files } = BLOG;
  const { warnings } = await bootWith(files);
  expect(warnings()).toEqual([expect.stringMatching(/authors, posts.*railkeep db generate create-authors/)]);
});

test('finds classes in any source file, but imports no test, declaration or seed', async () => {
  const never = 'throw new Error("imported");';
  const skipped = [
    'a.test.ts',
    'deep/a.spec.ts',
    'a.d.ts',
    '__tests__/a.ts',
    'seed.ts',
    'seeds/a.ts',
    '.#a.ts',
  ];
  const { application } = await bootWith({
    ...Object.fromEntries(skipped.map((file) => [`src/${file}`, never])),
    'src/migrations/1-a.ts': 'export class InMigration {}; export const up = () => 1;',
    'src/deep/er/a.ts': 'export default class Deep {}; export { Deep }; export function plain() {}',
    'components/note.ts': 'export class Note {}',
  });
  expect(application.classes.map(({ type, file }) => `${type.name} ${file}`)).toEqual([
    'HomeController src/controllers/home-controller.ts',
    'Deep src/deep/er/a.ts',
    'Note components/note.ts',
  ]);
});

test.each(['author', 'post'])('models that import each other load with %s first', async (first) => {
  const { post } = await bootWith({ ...BLOG, 'src/a.ts': `import './models/${first}.js';` });
  expect((await post('/authors', { name: 'a' })).json()).toEqual({ posts: 0 });
});

test('a Repository subclass is a service with no decorator', async () => {
  const { get } = await bootWith({
    ...BLOG,
    'src/shelf.ts': `
      import { Controller, Get, PerRequest, Repository } from 'railkeep';
      import { Post } from './models/post.js';
      export class Posts extends Repository<Post> {
        constructor() { super(Post); }
        total() { return this.count(); }
      }
      @PerRequest()
      export class ShelfController extends Controller {
        constructor(private readonly posts: Posts) { super(); }
        @Get() async index() { return this.json(await this.posts.total()); }
      }`,
  });
  expect((await get('/shelf')).json()).toBe(0);
});

test.each([
  ['a mapping mistake', '@ActiveRecord() export class Keyless {}', 'Keyless.id is missing'],
  [
    'a repository of a class that is not mapped',
    'class Plain {}; @Singleton() export class S { constructor(@InjectRepository(Plain) plain: unknown) {} }',
    'Plain is not a mapped class',
  ],
  ['a class with no name', 'export default class {}', 'src/bad.ts exports a class with no name'],
  [
    'a file that throws',
    'throw new Error("no key");',
    /Cannot load src\/bad.ts: no key\n {2}in src\/bad.ts:2/,
  ],
])('%s fails the boot, and leaves no database open', async (_, code, message) => {
  const file = `import { ActiveRecord, InjectRepository, Singleton } from 'railkeep';\n${code}`;
  await expect(bootWith({ 'src/bad.ts': file })).rejects.toThrow(message);
  expect(isConnected()).toBe(false);
});
