import { expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open-database.js';
import type { Database } from '../../src/database/types.js';
import { createAppFolder } from '../support/app-folder.js';
import { railkeep, succeed } from '../support/command.js';
import { openTestDatabase, testDatabaseConfig } from '../support/database.js';

const SCHEMA = `
  create table teams (id integer generated always as identity primary key, name text, captain_id integer);
  create table "Team members" (
    id serial primary key, team_id integer not null references teams, joined timestamptz, fee numeric,
    photo bytea, facts json, tags text[], ratio float8, twice integer generated always as (id * 2) stored);
  alter table teams add foreign key (captain_id) references "Team members";
  create function shout() returns trigger language plpgsql as 'begin new.name = new.name || ''!''; return new; end';
  create trigger shout before insert on teams for each row execute function shout();
  insert into teams (name) values ('from the migration');`;

const ROWS = String.raw`
  insert into teams (name) values ('NULL'), (null), ('Zoë "{a,b}" \ 🙂');
  insert into "Team members" (team_id, joined, fee, photo, facts, tags, ratio)
  select 2, '2024-01-02 03:04:05.678901+00', 12345678901234567890.0123456789, '\x00ff5c', '{"b": 1,  "a": 2}',
    array['a,b', null], 0.1::float8 + 0.2::float8 from generate_series(1, 450);
  update teams set captain_id = 449;
  delete from "Team members" where id = 450;`;

const contents = async (database: Database) =>
  (await database.execute('select t::text from teams t union all select m::text from "Team members" m')).rows
    .flat()
    .map(String)
    .sort();

test('copies the embedded data to a server exactly, and never over rows that are there', async () => {
  const migration = `export async function up(db: any) { await db.script(${JSON.stringify(SCHEMA)}); }`;
  const app = await (await createAppFolder({ 'src/migrations/1-teams.ts': migration })).withEmptyDatabase();
  const { url } = await testDatabaseConfig();
  const transfer = (DATABASE_URL?: string) =>
    railkeep(app.root, ['db', 'transfer'], { env: { DATABASE_URL } });
  expect((await transfer()).output).toContain('Set DATABASE_URL');
  expect((await transfer(url)).output).toContain('1-teams is pending');

  await succeed(app.root, ['db', 'migrate']);
  const embedded = await openDatabase({ directory: app.path('.railkeep/database') });
  await embedded.executeScript(ROWS);
  const expected = await contents(embedded);
  await embedded.close();

  expect(await transfer(url)).toMatchObject({
    status: 0,
    output: expect.stringMatching(/"Team members" +449 rows/),
  });
  const server = await openTestDatabase({ url });
  expect(await contents(server)).toEqual(expected);
  const insert = (team: number) =>
    server.execute('insert into "Team members" (team_id) values ($1) returning id', [team]);
  expect((await insert(1)).rows).toEqual([[451]]);
  await expect(insert(99)).rejects.toMatchObject({ code: 'E_FOREIGN_KEY_VIOLATION' });
  expect((await server.execute("insert into teams (name) values ('new') returning id, name")).rows).toEqual([
    [5, 'new!'],
  ]);

  expect(await transfer(url)).toMatchObject({
    status: 1,
    output: expect.stringContaining('nothing was changed'),
  });
  expect(await contents(server)).toHaveLength(expected.length + 2);
}, 240_000);
