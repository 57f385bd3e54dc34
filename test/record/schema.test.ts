import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  ActiveRecord,
  Collection,
  createSchema,
  HasAndBelongsToMany,
  dropSchema,
  PrimaryKey,
  runSqlFile,
  schemaScript,
  verifySchema,
} from 'railkeep';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/database.js';
import { rowsOf, useModels } from '../support/records.js';
import { createLink, Link, MODELS } from './bookmarks.js';

useModels(MODELS, { pluralizeTables: false });

const tables = async () =>
  (await rowsOf("select tablename from pg_tables where schemaname = 'public' order by 1")).flat();

it('can name tables in the singular, reserved words included', async () => {
  await createLink();
  expect(await tables()).toEqual(['link', 'link_tag', 'profile', 'tag', 'user']);
});

it('indexes each foreign key once', async () => {
  const indexes = await rowsOf(
    "select indexname from pg_indexes where indexname like '%\\_id\\_%' and schemaname = 'public' order by 1",
  );
  expect(indexes.flat()).toEqual(['link_owner_id_idx', 'link_tag_tag_id_idx', 'profile_user_id_key']);
});

it('finds what a live database lacks', async () => {
  expect(await verifySchema([Link])).toEqual([]);
  await rowsOf('alter table link drop column notes');
  expect(await verifySchema([Link])).toEqual([expect.stringContaining('notes')]);
  await expect(Link.findAll()).rejects.toThrow('railkeep db generate');
  await dropSchema([Link]);
  expect(await tables()).toEqual([]);
  await createSchema([Link]);
});

it('writes scripts that drop and create the same schema', async () => {
  const file = join(await temporaryFolder(), 'schema.sql');
  await createLink();
  await writeFile(file, schemaScript(MODELS, { drop: true }) + schemaScript(MODELS));
  await runSqlFile(file);
  expect([await verifySchema(MODELS), await Link.count()]).toEqual([[], 0]);
});

it('refuses two different indexes of one name, rather than leave one out', () => {
  @ActiveRecord({ indexes: ['open', 'not open'].map((where) => ({ on: ['id'], where })) })
  class Ticket {
    @PrimaryKey() id!: number;
  }
  expect(() => schemaScript([Ticket])).toThrow('Give an index its own { name }');
});

it('names the relation whose link table would have too long a name', () => {
  @ActiveRecord({ table: 'x'.repeat(60) })
  class Board {
    @PrimaryKey() id!: number;
    @HasAndBelongsToMany(() => Link) links!: Collection<Link>;
  }
  expect(() => schemaScript([Board])).toThrow('Board.links needs a table name of over 63 bytes');
});
