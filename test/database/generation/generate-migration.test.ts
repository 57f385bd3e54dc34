import { beforeAll, describe, expect, test } from 'vitest';
import { emptyMigration, generateMigration } from '../../../src/database/generation/generate-migration.js';
import { planMigration, type PlanOptions } from '../../../src/database/generation/plan-migration.js';
import { printMigration } from '../../../src/database/generation/print-migration.js';
import type { Migration } from '../../../src/database/migrations/migration.js';
import { Migrator } from '../../../src/database/migrations/migrator.js';
import type { TableDefinition } from '../../../src/database/schema/definitions.js';
import type { Database } from '../../../src/database/types.js';
import { openTestDatabase, temporaryFolder, testDatabaseConfig } from '../../support/database.js';
import { emptyDatabase, failureOf, foreignKey, table } from '../helpers.js';
import { importMigration } from './helpers.js';

let folder: string;
let scratch: Database;
beforeAll(async () => {
  folder = await temporaryFolder();
  scratch = await openTestDatabase();
});

const users = table(
  'users',
  { name: 'varchar(50)' },
  { indexes: [{ name: 'users_name_key', columns: ['name'], unique: true }] },
);
const links = table(
  'links',
  {
    notes: 'text?',
    status: { type: 'text', default: "'draft'" },
    at: { type: 'timestamptz(3)', default: 'now()' },
    owner_id: 'integer',
  },
  {
    foreignKeys: [foreignKey('links', 'owner_id', 'users')],
    checks: [{ name: 'links_status_check', expression: `"status" in ('draft', 'public')` }],
  },
);

test('from models to a readable file, through a rename that keeps the data, while the database is open', async () => {
  const config = await testDatabaseConfig();
  const db = await openTestDatabase(config);
  const first = (await generateMigration({
    name: 'CreateLinks',
    tables: [links, users],
    migrations: [],
    config,
  }))!;
  expect(first.fileName).toMatch(/^\d{14}-create-links\.ts$/);
  expect(first.source).toBe(`import type { MigrationDatabase } from 'railkeep';

export async function up(db: MigrationDatabase): Promise<void> {
  await db.createTable('users', {
    id: { type: 'integer', identity: true },
    name: 'varchar(50)',
  });
  await db.addIndex('users', 'name', { unique: true });

  await db.createTable('links', {
    id: { type: 'integer', identity: true },
    notes: { type: 'text', nullable: true },
    status: { type: 'text', default: 'draft' },
    at: { type: 'timestamptz(3)', defaultSql: 'now()' },
    owner_id: 'integer',
  });
  await db.addCheck('links', 'links_status_check', \`"status" in ('draft', 'public')\`);
  await db.addForeignKey('links', 'owner_id', 'users');
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.dropTable('links');
  await db.dropTable('users');
}
`);
  const migrations = [await importMigration(folder, first.fileName.slice(0, -3), first.source)];
  await new Migrator(db, migrations).migrate();
  await db.execute("insert into users (name) values ('kept')");

  const tables = [
    { ...links, foreignKeys: [foreignKey('links', 'owner_id', 'people')] },
    table('people', { login: 'varchar(51)' }),
  ];
  const renames = ['people.name = login', 'users=people'];
  const second = (await generateMigration({ name: 'a', tables, migrations, config, renames }))!;
  migrations.push(await importMigration(folder, second.fileName.slice(0, -3), second.source));
  await new Migrator(db, migrations).migrate();
  expect((await db.execute('select id, login from people')).rows).toEqual([[1, 'kept']]);
  expect(await generateMigration({ name: 'again', tables, migrations, config })).toBeUndefined();
});

test('a new file sorts after every migration, names its connection, and needs a name', () => {
  const migrations = [{ name: '29991231235959-z', up() {} }];
  const { fileName, source } = emptyMigration({ name: '../Fill totals', migrations, connection: 'reports' });
  expect(fileName).toBe('30000101000000-fill-totals.ts');
  expect(source).toContain("export const database = 'reports';");
  expect(() => emptyMigration({ name: '!', migrations })).toThrow('needs a name');
});

describe('changing existing tables', () => {
  async function sourceFor(options: PlanOptions) {
    await emptyDatabase(scratch);
    const { steps, notes } = await planMigration(scratch, options);
    return printMigration(steps, 'default', notes);
  }

  async function change(
    from: TableDefinition[],
    tables: TableDefinition[],
    more: Partial<PlanOptions> & { byHand?: string } = {},
  ) {
    const first = await importMigration(folder, '1', await sourceFor({ tables: from, migrations: [] }));
    const byHand: Migration = { name: '2', up: (db) => db.script(more.byHand ?? '') };
    const source = await sourceFor({ tables, migrations: [first, byHand], ...more });
    return source
      .split('\n')
      .flatMap((line) => /^\s*(?:await db\.)?((?<=db\.).*|\/\/.*)/.exec(line)?.[1] ?? []);
  }

  const usersWith = (columns: Record<string, string>) => [table('users', columns)];

  test('a wider varchar is altered in place', async () => {
    expect(await change(usersWith({ name: 'varchar(50)' }), usersWith({ name: 'varchar(51)' }))).toEqual([
      "changeColumn('users', 'name', { type: 'varchar(51)' });",
      "changeColumn('users', 'name', { type: 'varchar(50)' });",
    ]);
  });

  test('drops are refused, with the likely hints, until they are allowed', async () => {
    const from = [table('users', { name: 'text', age: 'integer?' }), table('tags', { label: 'text' })];
    const to = [table('users', { active: 'boolean?', login: 'text' }), table('topics', { label: 'text' })];
    const error = await failureOf(change(from, to));
    expect(error.code).toBe('E_DATA_LOSS');
    expect(error.message.split('\n').slice(1)).toEqual([
      '  table "tags" (if it was renamed: --rename tags=topics)',
      '  column "users.name" (if it was renamed: --rename users.name=login)',
      '  column "users.age"',
      'Nothing was written. Use --rename for what was renamed, and --allow-drop to drop the rest.',
    ]);
    expect(await change(from, to, { allowDrop: true })).toContain("dropColumn('users', 'age');");
  });

  test.each([
    ['users.name', 'write it as table.old=new'],
    ['users.nme=login', 'Did you mean "users.name"?'],
    ['users.name=logn', 'Did you mean "login"?'],
    ['users.name=id', '"users.id" exists already'],
    ['users=folk', 'no model has a table "folk"'],
  ])('the hint %s is refused', async (hint, message) => {
    const changing = change(usersWith({ name: 'text' }), usersWith({ login: 'text' }), { renames: [hint] });
    await expect(changing).rejects.toThrow(message);
  });

  test('a required column with no default is flagged', async () => {
    const [warning, add] = await change(usersWith({}), usersWith({ age: 'integer' }));
    expect(warning).toBe('// Fails if "users" has rows, unless you give "age" a "backfill" value for them.');
    expect(add).toBe("addColumn('users', 'age', 'integer');");
  });

  test('what raw SQL made is left alone', async () => {
    const byHand = `
      alter table users add words tsvector generated always as (to_tsvector('simple', name)) stored;
      create index on users using gin (words);
      create index on users (id) where name <> '';
      drop index users_name_key; create unique index users_name_key on users (name desc);
      alter table users add check (name <> 'root');
      create table audit (user_id int references users);
      create view names as select id from users;
      create trigger quiet before update on users for each row execute function suppress_redundant_updates_trigger()`;
    expect(await change([users], [users, table('names')], { byHand })).toEqual([]);
  });

  test('a table that raw SQL made can be changed by its model', async () => {
    const byHand =
      'create table users (id serial primary key, name varchar(40) not null constraint uq unique)';
    expect(await change([], [users], { byHand })).toEqual([
      "changeColumn('users', 'name', { type: 'varchar(50)' });",
      "changeColumn('users', 'name', { type: 'varchar(40)' });",
    ]);
  });

  test('a change that a hand-written view blocks is written with a warning', async () => {
    const byHand = 'create view names as select name from users';
    const lines = await change(usersWith({ name: 'text' }), usersWith({ name: 'integer' }), { byHand });
    expect(lines.join(' ')).toMatch(/needs editing.*view.*changeColumn/);
  });
});
