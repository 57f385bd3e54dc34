import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { createStatements, dropStatements } from '../../../src/database/schema/ddl.js';
import { readSchema } from '../../../src/database/schema/read-schema.js';
import { verifySchema } from '../../../src/database/schema/verify-schema.js';
import type { Database } from '../../../src/database/types.js';
import { openTestDatabase } from '../../support/database.js';
import { emptyDatabase, foreignKey, table } from '../helpers.js';

let db: Database;
beforeAll(async () => {
  db = await openTestDatabase();
});
beforeEach(() => emptyDatabase(db));

const order = table(
  'order',
  { user_id: 'integer', total: { type: 'numeric(8,2)', default: '0' }, at: 'timestamptz(3)?' },
  {
    schema: 'sales',
    foreignKeys: [{ ...foreignKey('order', 'user_id', 'user'), onDelete: 'cascade' }],
    checks: [{ name: 'known', expression: 'user_id > 0' }],
  },
);
const user = table(
  'user',
  { Email: 'varchar(50)', last_id: 'integer?' },
  {
    foreignKeys: [foreignKey('user', 'last_id', 'order', 'sales')],
    indexes: [
      { name: 'email', columns: ['last_id', 'Email'], unique: true, lowerCase: ['Email'], where: 'id > 1' },
    ],
  },
);

test('tables that refer to each other across schemas are created, read back and dropped', async () => {
  for (const statement of createStatements([order, user])) await db.execute(statement);
  await db.execute('create table railkeep_migrations (name text)');
  expect(await readSchema(db)).toEqual([order, user]);
  expect(await verifySchema(db, [order, { ...user, schema: 'public' }])).toEqual([]);
  for (const statement of dropStatements([order, user, table('absent')])) await db.execute(statement);
  expect(await readSchema(db)).toEqual([]);
});

test('reading takes serial for identity, and leaves out indexes that a definition cannot express', async () => {
  await db.executeScript(`
    create table old (id serial primary key, a text unique, b jsonb, c int generated always as (id * 2) stored);
    create index on old using gin (b); create index on old (a desc); create index on old (upper(a), id);
    create index on old (a text_pattern_ops); create index on old (a) include (c);
    create index on old (a collate "C"); create unique index on old (c) nulls not distinct`);
  const columns = { a: 'text?', b: 'jsonb?', c: { type: 'integer', nullable: true, generated: true } };
  const indexes = [{ name: 'old_a_key', columns: ['a'], unique: true }];
  expect(await readSchema(db)).toEqual([table('old', columns, { indexes })]);
});

describe('verifying', () => {
  const links = table(
    'links',
    { title: 'varchar(200)', status: { type: 'varchar(9)', default: "'draft'" }, parent_id: 'int4?' },
    {
      foreignKeys: [foreignKey('links', 'parent_id', 'links')],
      indexes: [{ name: 'links_title_key', columns: ['title'], unique: true }],
      checks: [{ name: 'links_status_check', expression: `"status" in ('draft', 'public')` }],
    },
  );

  test('legacy extras, other names and other spellings are no problem', async () => {
    await db.executeScript(`
      create table other (n int not null);
      create table links (
        id serial primary key, title character varying(200) not null constraint uq unique,
        status varchar(5) not null default 'draft' constraint ck CHECK (status IN ('draft','public')),
        parent_id integer constraint fk references links, extra text, counted int not null default 0);
      alter table links alter status type varchar(9);
      create index on links (extra);
      create view titles as select id, title from links`);
    expect(await verifySchema(db, [links, table('titles', { title: 'varchar(200)' })])).toEqual([]);
  });

  test('each real difference is one sentence', async () => {
    await db.execute(
      'create table links (id int not null, title varchar(50), status varchar(9), secret text not null)',
    );
    expect(await verifySchema(db, [links, order])).toEqual([
      'Column "links.id" does not number new rows, but should be an identity column.',
      'Column "links.title" is varchar(50), but should be varchar(200).',
      'Column "links.status" allows null, but should not.',
      `Column "links.status" has no default, but should have the default 'draft'.`,
      'Column "links.parent_id" is missing.',
      'Column "links.secret" needs a value, but no model gives one, so inserts would fail.',
      'Table "links" should have the primary key (id).',
      'Table "links" lacks a unique index on (title).',
      `Table "links" lacks the check "status" in ('draft', 'public').`,
      'Table "links" lacks a foreign key from (parent_id) to "links", with on delete no action.',
      'Table "sales.order" is missing.',
    ]);
  });

  test('a definition that PostgreSQL refuses names its table', async () => {
    await expect(verifySchema(db, [table('links', { a: 'txet' })])).rejects.toThrow(/"links".*type "txet"/);
  });
});
