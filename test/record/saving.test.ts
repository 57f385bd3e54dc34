import {
  CheckViolationError,
  ForeignKeyViolationError,
  RecordNotFoundError,
  RecordStateError,
  StaleRecordError,
  UnknownPropertyError,
  unitOfWork,
  ValidationError,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';
import { createLink, Link, MODELS, Tag, User } from './bookmarks.js';

useModels(MODELS);

describe('creating', () => {
  it('writes nothing until save, then has its key, version and timestamps', async () => {
    const owner = await User.create({ username: 'ada' });
    const link = Link.build({ title: 'Docs', owner });
    expect([link.isNewRecord, link.votes, await Link.count()]).toEqual([true, 0, 0]);
    await link.save();
    expect([link.isNewRecord, link.hasChanges, link.id, link.version]).toEqual([false, false, 1, 1]);
    expect(link.createdAt).toEqual(link.updatedAt);
    expect((await Link.find(1)).toJSON()).toEqual(link.toJSON());
  });

  it('works on a record made with new, relations included', async () => {
    const link = new Link();
    link.title = 'Docs';
    link.owner.set(User.build({ username: 'ada' }));
    await link.save();
    expect(await rowsOf('select title, owner_id, votes from links')).toEqual([['Docs', 1, 0]]);
    expect([link.constructor, Link.name]).toEqual([Link, 'Link']);
  });

  it('names a property that the class does not have, and the likely one', () => {
    expect(() => Link.build({ titel: 'x' } as any)).toThrow(UnknownPropertyError);
    expect(() => Link.build({ titel: 'x' } as any)).toThrow('Did you mean "title"?');
    expect(() => Link.build(JSON.parse('{"__proto__": {"x": 1}}'))).toThrow(UnknownPropertyError);
    expect(() => Link.build({ save: 1 } as any)).toThrow(UnknownPropertyError);
  });

  it('saves more rows than one statement has parameters for, in one statement and in order', async () => {
    const owner = await User.create({ username: 'ada' });
    const links = Array.from({ length: 7000 }, (_, n) => Link.build({ title: `Link ${n + 1}`, owner }));
    expect(await sqlOf(() => Link.saveAll(links))).toHaveLength(1);
    expect(links.every((link) => link.title === `Link ${link.id}`)).toBe(true);
    expect(await Link.count({ id: links.map((link) => link.id) })).toBe(7000);
  });

  it('saves all of a list or none of it', async () => {
    const owner = await User.create({ username: 'ada' });
    const links = [Link.build({ title: 'A', owner }), Link.build({ title: 'B', owner, votes: -1 })];
    await expect(Link.saveAll(links)).rejects.toThrow(CheckViolationError);
    expect([await Link.count(), links[0]!.isNewRecord, links[0]!.createdAt]).toEqual([0, true, undefined]);
  });

  it('inserts a new record once when two saves that share it run at once', async () => {
    const saveTwo = async (username) => {
      const owner = User.build({ username });
      await Promise.all([Link.create({ title: 'A', owner }), Link.create({ title: 'B', owner })]);
    };
    await saveTwo('ada');
    await unitOfWork(() => saveTwo('bob'));
    expect([await User.count(), await Link.count()]).toEqual([2, 4]);
  });
});

describe('updating', () => {
  it('writes only the changed columns, and nothing when nothing changed', async () => {
    const user = await User.create({ username: 'ada' });
    expect(await sqlOf(() => user.save())).toEqual([]);
    user.email = 'ada@example.com';
    expect(user.pendingChanges).toEqual({ email: { from: null, to: 'ada@example.com' } });
    expect(await sqlOf(() => user.save())).toEqual(['update "users" set "email" = $1 where "id" = $2']);
  });

  it("keeps someone else's change to a different column", async () => {
    const { id } = await User.create({ username: 'ada' });
    const [first, second] = [await User.find(id), await User.find(id)];
    await first.update({ email: 'ada@example.com' });
    await second.update({ username: 'lovelace' });
    expect(await rowsOf('select username, email from users')).toEqual([['lovelace', 'ada@example.com']]);
  });

  it('moves the version and the update time on, and leaves the creation time', async () => {
    const past = new Date('2020-01-01T00:00:00Z');
    const link = await createLink({ createdAt: past, updatedAt: past });
    await link.update({ title: 'Manual' });
    await link.reload();
    expect([link.version, link.createdAt, link.updatedAt > past]).toEqual([2, past, true]);
  });

  it('refuses to overwrite or delete a newer version, and keeps the pending change', async () => {
    const { id } = await createLink();
    const [first, second] = [await Link.find(id), await Link.find(id)];
    await first.update({ title: 'First' });
    const error = await failureOf(second.update({ title: 'Second' }));
    expect(error).toBeInstanceOf(StaleRecordError);
    expect([error.status, error.record, second.version, second.title]).toEqual([409, second, 1, 'Second']);
    await expect(second.delete()).rejects.toThrow(StaleRecordError);
    expect((await Link.find(id)).title).toBe('First');
  });

  it('checks against a version that was assigned, as a form does', async () => {
    const link = await createLink();
    await link.update({ title: 'Second' });
    await expect(link.update({ title: 'From an old form', version: 1 })).rejects.toThrow(StaleRecordError);
  });

  it('reports a row that someone else deleted', async () => {
    const user = await User.create({ username: 'ada' });
    await (await User.find(user.id)).delete();
    await expect(user.update({ username: 'bob' })).rejects.toThrow(StaleRecordError);
    await expect(user.reload()).rejects.toThrow(RecordNotFoundError);
  });

  it('refuses another key', async () => {
    const user = await User.create({ username: 'ada' });
    await expect(user.update({ id: 100 })).rejects.toThrow('another id, which is part of its key');
    expect(await rowsOf('select id from users')).toEqual([[1]]);
  });

  it('drops pending changes and errors on reload', async () => {
    const link = await createLink();
    const [ada, bob] = [await link.owner, await User.create({ username: 'bob' })];
    link.assign({ title: '', owner: bob, tags: [Tag.build({ name: 'ts' })] });
    await link.isValid();
    await link.reload();
    expect([link.title, link.owner.id, link.errors.isEmpty, link.hasChanges]).toEqual([
      'Docs',
      ada.id,
      true,
      false,
    ]);
    expect([await link.tags, await bob.links]).toEqual([[], []]);
  });
});

describe('deleting', () => {
  it('removes the row, and refuses a later save', async () => {
    const link = await createLink();
    await link.delete();
    await link.delete();
    expect(await Link.count()).toBe(0);
    await expect(link.save()).rejects.toThrow(RecordStateError);
    await expect(Link.build().delete()).rejects.toThrow(RecordStateError);
  });
});

describe('rules', () => {
  it('throws every problem, writes nothing, and saves once they are mended', async () => {
    const link = Link.build({ title: '', status: 'hidden' as any, votes: 2 ** 31 });
    const error = await failureOf(link.save());
    expect(error).toBeInstanceOf(ValidationError);
    expect([...error.errors].map((entry) => entry.property)).toEqual(['title', 'status', 'votes', 'owner']);
    expect([link.errors.on('title'), link.errors.on('owner')]).toEqual([
      ['Title is required'],
      ['Owner is required'],
    ]);
    await link.update({ title: 'Docs', status: 'public', votes: 1, owner: User.build({ username: 'ada' }) });
    expect([link.errors.isEmpty, await Link.count()]).toEqual([true, 1]);
  });

  it('takes the length from the column', async () => {
    const link = await createLink();
    link.title = 'x'.repeat(201);
    expect(await link.isValid()).toBe(false);
    expect(link.errors.messages).toEqual(['Title must be at most 200 characters']);
  });

  it('skips declared rules on request, but never stores what a column cannot hold', async () => {
    const link = await createLink();
    link.title = '';
    await link.save({ validate: false });
    link.title = `${'x'.repeat(200)} `;
    await expect(link.save({ validate: false })).rejects.toThrow(ValidationError);
    expect(await rowsOf('select title from links')).toEqual([['']]);
  });

  it('finds a taken value, but not in the record itself, and asks only when it has changed', async () => {
    const ada = await User.create({ username: 'ada' });
    const other = User.build({ username: 'ada' });
    expect([await other.isValid(), other.errors.messages]).toEqual([false, ['Username is already taken']]);
    expect(await sqlOf(async () => expect(await ada.isValid()).toBe(true))).toEqual([]);
  });

  it('can ignore letter case, and lets a record change its own', async () => {
    const tag = await Tag.create({ name: 'Node' });
    await expect(Tag.create({ name: 'NODE' })).rejects.toThrow('Name is already taken');
    await tag.update({ name: 'node' });
  });

  it('lets a record take a value that another gives up in the same save', async () => {
    const old = await User.create({ username: 'ada' });
    old.username = 'former';
    await User.saveAll([User.build({ username: 'ada' }), old]);
    expect(await User.query().orderBy('id').pluck('username')).toEqual(['former', 'ada']);
  });

  it('checks many records in one query, and against each other', async () => {
    await User.create({ username: 'u7' });
    const users = ['u3', ...Array.from({ length: 100 }, (_, n) => `u${n}`)].map((username) =>
      User.build({ username }),
    );
    expect(await sqlOf(() => failureOf(User.saveAll(users)))).toHaveLength(1);
    expect(users.filter((user) => !user.errors.isEmpty).map((user) => user.username)).toEqual(['u3', 'u7']);
  });

  it('gives the field error when only the index catches the duplicate', async () => {
    await Tag.create({ name: 'Node' });
    const [late, fine] = [Tag.build({ name: 'node' }), Tag.build({ name: 'Deno' })];
    await expect(late.save({ validate: false })).rejects.toThrow(ValidationError);
    expect(late.errors.on('name')).toEqual(['Name is already taken']);
    expect((await failureOf(Tag.saveAll([fine, late], { validate: false }))).record).toBe(late);
  });
});

describe('constraints', () => {
  it('names the property of a broken check or foreign key', async () => {
    const link = await createLink();
    expect(await failureOf(link.update({ votes: -1 }))).toMatchObject({
      model: 'Link',
      properties: ['votes'],
    });
    const error = await failureOf(link.update({ votes: 0, owner: 999 }));
    expect(error).toBeInstanceOf(ForeignKeyViolationError);
    expect(error.message).toMatch(/^Link\.owner: /);
  });
});

describe('JSON', () => {
  it('leaves out hidden columns, and relations that were not asked for', async () => {
    const link = await createLink();
    await link.owner;
    expect(link.toJSON()).toMatchObject({ id: 1, title: 'Docs', ownerId: 1 });
    expect(link.toJSON()).not.toHaveProperty('owner');
    const [found] = await Link.query().with('owner', 'tags').all();
    expect(JSON.parse(JSON.stringify(found))).toMatchObject({ owner: { username: 'ada' }, tags: [] });
    expect(JSON.stringify(found)).not.toContain('passwordHash');
  });

  it('ends at a record that it is already inside', async () => {
    await createLink();
    const [user] = await unitOfWork(() => User.query().with('links.owner').all());
    expect((user!.toJSON() as any).links[0].owner).toEqual({ id: 1, username: 'ada', email: null });
  });
});
