import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import type { Migration } from '../../../src/database/migrations/migration.js';
import { Migrator, migratorsFor } from '../../../src/database/migrations/migrator.js';
import { readSchema } from '../../../src/database/schema/read-schema.js';
import type { Database } from '../../../src/database/types.js';
import { openTestDatabase, temporaryFolder } from '../../support/database.js';
import { columnOf, emptyDatabase, failureOf } from '../helpers.js';

let db: Database;
beforeAll(async () => {
  db = await openTestDatabase();
});
beforeEach(() => emptyDatabase(db));

const creating = (name: string): Migration => ({
  name,
  up: (db) => db.createTable(name, { id: 'integer' }),
  down: (db) => db.dropTable(name),
});
const [a, b, c] = [creating('a'), creating('b'), creating('c')];
const migrator = (...migrations: Migration[]) => new Migrator(db, migrations);
const tables = async () => (await readSchema(db)).map(({ name }) => name);

test('pending migrations run by name, and roll back in the reverse of the order applied', async () => {
  expect(await migrator(c, a).migrate()).toEqual(['a', 'c']);
  expect(await migrator(a, b, c).migrate()).toEqual(['b']);
  expect(await migrator(a, b, c).migrate()).toEqual([]);
  expect(await migrator(a, b, c).rollback()).toEqual(['b']);
  expect(await migrator(a, b, c).rollback(5)).toEqual(['c', 'a']);
  expect(await tables()).toEqual([]);
});

test('status shows applied, pending and missing migrations, and writes nothing', async () => {
  await migrator(a).status();
  expect(await columnOf(db, "select to_regclass('railkeep_migrations')")).toEqual([null]);
  await migrator(a, b).migrate();
  expect(await migrator(b, c).status()).toEqual([
    { name: 'a', state: 'missing', appliedAt: expect.any(Date) },
    { name: 'b', state: 'applied', appliedAt: expect.any(Date) },
    { name: 'c', state: 'pending', appliedAt: undefined },
  ]);
});

test('the history has its documented columns', async () => {
  await migrator(a).migrate();
  expect(await db.execute('select * from railkeep_migrations')).toMatchObject({
    columns: ['id', 'name', 'applied_at'],
    rows: [[1, 'a', expect.any(Date)]],
  });
});

test('a failure names the migration, undoes it, and keeps those before it', async () => {
  const broken: Migration = {
    name: 'b',
    async up(db) {
      await b.up(db);
      await db.dropColumn('a', 'absent');
    },
  };
  const error = await failureOf(migrator(a, broken, c).migrate());
  expect(error).toMatchObject({ code: 'E_MIGRATION', cause: { sqlState: '42703' } });
  expect(error.message).toBe(
    'The migration b failed: column "absent" of relation "a" does not exist. Check the name.',
  );
  expect(await tables()).toEqual(['a']);
  expect(await migrator(a, b, c).migrate()).toEqual(['b', 'c']);
});

test('an enum value added by one migration can be used by the next in the same run', async () => {
  const statements = [
    "create type mood as enum ('sad')",
    "alter type mood add value 'glad'",
    "select 'glad'::mood",
  ];
  const migrations = statements.map((sql, index): Migration => ({
    name: `${index}`,
    up: (db) => db.sql(sql),
  }));
  await migrator(migrations[0]!).migrate();
  expect(await migrator(...migrations).migrate()).toEqual(['1', '2']);
});

test('a migration can opt out of its transaction, and is told when it must', async () => {
  const index: Migration = { name: 'b', up: (db) => db.addIndex('a', 'id', { concurrently: true }) };
  await expect(migrator(a, index).migrate()).rejects.toThrow('Add "export const transaction = false"');
  expect(await migrator(a, { ...index, transaction: false }).migrate()).toEqual(['b']);
  await expect(migrator({ ...index, name: 'c', transaction: false }).migrate()).rejects.toThrow(
    'undo what it did',
  );
});

test('a forgotten await is reported and leaves nothing', async () => {
  await expect(migrator({ name: 'a', up: (db) => void a.up(db) }).migrate()).rejects.toThrow(
    'Put "await" before',
  );
  expect(await tables()).toEqual([]);
});

test("a dump's settings and COMMIT do not reach past it", async () => {
  const dump = join(await temporaryFolder(), 'dump.sql');
  await writeFile(
    dump,
    "begin; select set_config('search_path', '', false); create table public.a (); commit;",
  );
  await migrator({ name: 'a', up: (db) => db.runFile(dump) }, b).migrate();
  expect(await tables()).toEqual(['a', 'b']);
});

test('nothing is rolled back unless every step can be', async () => {
  await migrator(a, b).migrate();
  await expect(migrator(b).rollback(2)).rejects.toThrow('Cannot roll back a: its file is missing');
  await expect(migrator({ ...a, down: undefined }, b).rollback(2)).rejects.toThrow('exports no "down"');
  await expect(migrator(a, b).rollback(-1)).rejects.toThrow('whole number above 0');
  expect(await tables()).toEqual(['a', 'b']);
});

test('each connection has its own migrations, and an unknown one is refused', async () => {
  const databases = { names: ['default', 'reports'], primary: () => db };
  const migrators = migratorsFor(databases, [a, { ...b, database: 'reports' }]);
  expect(await migrators.get('reports')!.migrate()).toEqual(['b']);
  expect(() => migratorsFor(databases, [{ ...b, database: 'report' }])).toThrow('Did you mean "reports"?');
});

test('malformed migrations are refused before any runs', () => {
  expect(() => migrator({ name: 'a' } as Migration)).toThrow('has no "up"');
  expect(() => migrator(a, a)).toThrow('Two migrations are called a');
});
