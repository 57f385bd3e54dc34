import {
  ActiveRecord,
  BelongsTo,
  ConfigError,
  connect,
  createSchema,
  currentUnitOfWork,
  Model,
  PrimaryKey,
  Property,
  Ref,
  RelationError,
  unitOfWork,
  withDatabase,
} from 'railkeep';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { onServer, testDatabaseConfig } from '../support/database.js';
import { emptyTables, failureOf, rowsOf } from '../support/records.js';
import { createLink, Link, MODELS, User } from './bookmarks.js';

@ActiveRecord({ database: 'other' })
class Visit extends Model {
  @PrimaryKey() id!: number;
  @Property('string') page = '/';
  @BelongsTo(() => User) user!: Ref<User>;
}

let connection;
beforeAll(async () => {
  connection = await connect({
    ...(await testDatabaseConfig()),
    connections: { other: await testDatabaseConfig() },
  });
  await createSchema([Visit]);
  await withDatabase('other', () => createSchema(MODELS));
});
beforeEach(() => Promise.all([emptyTables(), withDatabase('other', emptyTables)]));
afterAll(() => connection.close());

it('stores a model in its own database, related to one in another', async () => {
  await Visit.create({ user: User.build({ username: 'ada' }) });
  expect(
    await withDatabase('other', () => rowsOf('select page, (select count(*)::int from users) from visits')),
  ).toEqual([['/', 0]]);
  expect((await (await Visit.find(1)).user).username).toBe('ada');
  expect(() => Visit.query().whereHas('user')).toThrow('another database');
});

it('rolls back every database of a unit', async () => {
  await failureOf(
    unitOfWork(() => Visit.create({ user: User.build({ username: 'ada' }) }).then(() => Link.create())),
  );
  expect([await Visit.count(), await User.count()]).toEqual([0, 0]);
});

it('keeps the records of two databases apart in one unit, and each goes back to its own', async () => {
  await createLink({ owner: User.build({ username: 'here' }) });
  await withDatabase('other', () => createLink({ title: 'There' }));
  await unitOfWork(async () => {
    const [here, there] = [await Link.find(1), await withDatabase('other', () => Link.find(1))];
    expect([here.title, there.title, (await there.owner).username]).toEqual(['Docs', 'There', 'ada']);
    await there.update({ title: 'Edited' });
    await expect(here.update({ owner: await there.owner })).rejects.toThrow(RelationError);
  });
  expect([
    await Link.query().pluck('title'),
    await withDatabase('other', () => Link.query().pluck('title')),
  ]).toEqual([['Docs'], ['Edited']]);
});

it('lets a filter choose the database for the rest of a unit, and no further', async () => {
  const choose = async () => currentUnitOfWork().useDatabase('other');
  await unitOfWork(async (work) => {
    await choose();
    await User.create({ username: 'ada' });
    work.afterCommit(() => User.create({ username: 'later' }));
  });
  expect([await User.count(), await withDatabase('other', () => User.count())]).toEqual([0, 2]);
});

it('never falls back to the default database', async () => {
  await expect(withDatabase(undefined as any, () => User.count())).rejects.toThrow('No database was given');
  await expect(withDatabase('othr', () => User.count())).rejects.toThrow(ConfigError);
  await expect(connect()).rejects.toThrow('connected already');
});

it('runs an independent unit beside an open transaction, or on the embedded database says why not', async () => {
  const outcome = await unitOfWork(async () => {
    await User.create({ username: 'ada' });
    return unitOfWork(async () => `Saw ${await User.count()}`, { independent: true }).catch(
      (error) => error.message,
    );
  });
  expect(outcome).toContain(onServer ? 'Saw 0' : 'embedded database has only one');
});
