import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BLOG, createAppFolder, type Files } from '../support/app-folder.js';
import { COMMANDS_TIMEOUT, railkeep, succeed } from '../support/command.js';
import { testDatabaseConfig } from '../support/database.js';

const model = (name: string, field: string, options = '') => ({
  [`src/${name}.ts`]: `
    import { ActiveRecord, Model, PrimaryKey, Property } from 'railkeep';
    @ActiveRecord(${options}) export class ${name} extends Model { @PrimaryKey() id!: number; @Property('text') ${field}!: string; }`,
});

async function appWith(files: Files, connections = {}) {
  const config = { database: { ...(await testDatabaseConfig()), connections } };
  const app = await createAppFolder({
    ...files,
    'app.config.ts': `export default ${JSON.stringify(config)};`,
  });
  return {
    app,
    db: (line: string) => succeed(app.root, ['db', ...line.split(' ')]),
    refusal: async (line: string) => {
      const { status, stderr } = await railkeep(app.root, ['db', ...line.split(' ')]);
      expect(status).toBe(1);
      return stderr;
    },
  };
}

test(
  'generates, migrates and rolls back, and renames or drops only when told',
  COMMANDS_TIMEOUT,
  async () => {
    const { app, db, refusal } = await appWith(model('Note', 'body'));
    expect(await refusal('verify')).toContain('Table "notes" is missing');
    expect(await db('script')).toContain('create table "notes"');
    expect(await db('generate Create notes')).toMatch(/Wrote src\/migrations\/\d{14}-create-notes\.ts/);
    expect(await db('status')).toMatch(/^pending +\d+-create-notes\n$/);
    expect(await db('generate again')).toContain('Nothing was written');

    app.write(model('Note', 'text'));
    expect(await refusal('generate rename')).toContain('--rename notes.body=text');
    await db('generate rename --rename notes.body=text');
    expect((await db('migrate')).match(/Applied/g)).toHaveLength(2);
    expect(await db('verify')).toContain('has all');

    app.write({ 'src/Note.ts': 'export {};' });
    await db('generate drop --allow-drop');
    expect(app.read(`src/migrations/${readdirSync(app.path('src/migrations')).sort()[2]}`)).toContain(
      "dropTable('notes')",
    );
    expect((await db('rollback --steps 2')).match(/Rolled back/g)).toHaveLength(2);
  },
);

test('each named connection has its own migrations', COMMANDS_TIMEOUT, async () => {
  const files = { ...model('Note', 'body'), ...model('Entry', 'line', "{ database: 'logs' }") };
  const { db, refusal } = await appWith(files, { logs: await testDatabaseConfig() });
  expect((await db('generate start')).match(/Wrote/g)).toHaveLength(2);
  await db('migrate --database logs');
  expect(await db('status')).toMatch(/"default":\npending[^]*"logs":\napplied/);
  expect(await refusal('verify')).toMatch(/^default: Table "notes" is missing.\nRun/);
  expect(await db('script --database logs --drop')).toMatch(/^drop table.*"entries"[^\n]*\n$/);
  expect(await db('rollback --database logs')).toContain('Rolled back');
  expect(await refusal('status --database log')).toContain('Did you mean "logs"?');
});

test('a seed is all or nothing', COMMANDS_TIMEOUT, async () => {
  const { app, db, refusal } = await appWith(BLOG);
  const seed = (code: string) =>
    app.write({ 'src/seed.ts': `import { Author } from './models/author.js';\n${code}` });
  const create = "await Author.create({ name: 'only once' });";
  expect(await refusal('seed')).toContain('There is no src/seed.ts');
  seed(create);
  expect(await refusal('seed')).toContain('export default async function');
  seed(`export default async () => { ${create} throw new Error('halfway'); };`);
  expect(await refusal('seed')).toContain('halfway');
  seed(`export default async () => { ${create} };`);
  await db('seed');
  expect(await refusal('seed')).toMatch(/same value|already taken/);
});
