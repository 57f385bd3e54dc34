import {
  ActiveRecord,
  BelongsTo,
  ConfigError,
  connect,
  createSchema,
  currentUnitOfWork,
  Model,
  onRecord,
  PrimaryKey,
  Property,
  Ref,
  RelationError,
  repository,
  unitOfWork,
  withDatabase,
} from 'railkeep';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { onServer, testDatabaseConfig } from '../support/database.js';
import { emptyTables, failureOf, rowsOf } from '../support/records.js';
import { createLink, Link, MODELS, Tag, User } from './bookmarks.js';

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

async function linksOfBoth() {
  const linkOf = async (username: string) => {
    await Link.create({ title: 'Docs', owner: User.build({ username }) });
    return Link.find(1);
  };
  return [await linkOf('here'), await withDatabase('other', () => linkOf('there'))] as const;
}

it('preloads records of two databases, each from its own', async () => {
  const links = await linksOfBoth();
  await repository(Link).preload(links, 'owner');
  expect(links.map((link) => link.owner.value.username)).toEqual(['here', 'there']);
});

it("refuses another database's reference, loaded or not, and the removal of its record", async () => {
  const [here, there] = await linksOfBoth();
  await expect(Link.create({ title: 'Copy', owner: there.owner })).rejects.toThrow(RelationError);
  await here.update({ tags: [Tag.build({ name: 'mine' })] });
  here.tags.remove(await withDatabase('other', () => Tag.create({ name: 'theirs' })));
  await expect(here.save()).rejects.toThrow(RelationError);
});

it("loads a shared record's relation from the database chosen for that record, in a loop", async () => {
  await linksOfBoth();
  await Visit.insertAll([{ user: 1 }, { user: 1 }]);
  const [first, second] = await Visit.findAll();
  await withDatabase('other', async () => first!.user);
  expect((await second!.user).username).toBe('here');
});

it.each(['beforeSave', 'afterUpdate', 'afterCommit'] as const)(
  "runs %s in the record's own database, wherever it is saved from",
  async (hook) => {
    const [, there] = await linksOfBoth();
    const seen: unknown[] = [];
    onTestFinished(onRecord(hook, async () => seen.push(await User.query().pluck('username'))));
    await there.update({ title: 'Changed' });
    expect(seen).toEqual([['there']]);
  },
);

it('commits a resource in the database that was chosen when it was enlisted', async () => {
  await unitOfWork((work) => {
    work.useDatabase('other');
    work.enlist({ commit: () => User.create({ username: 'late' }), rollback() {} });
  });
  expect([await User.count(), await withDatabase('other', () => User.count())]).toEqual([0, 1]);
});
