import { NotLoadedError, RelationError, unitOfWork, ValidationError } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, sqlOf, useModels } from '../support/records.js';
import { createLink, Link, MODELS, names, Profile, Tag, titles, User } from './bookmarks.js';

useModels(MODELS);

async function seed(count: number) {
  const tags = ['a', 'b', 'c'].map((name) => Tag.build({ name }));
  const users = Array.from({ length: count }, (_, n) =>
    User.build({
      username: `u${n}`,
      links: [Link.build({ title: `Link of u${n}`, tags: tags.slice(n % 3) })],
    }),
  );
  await User.saveAll(users);
}

describe('loading', () => {
  it.each([
    ['outside a unit', (run) => run()],
    ['in a unit', (run) => unitOfWork(run)],
    ['in a read-only unit', (run) => unitOfWork(run, { readOnly: true })],
  ])('makes two queries for a plain loop over 1,000 owners %s', async (_, within) => {
    await seed(1000);
    const wrong: string[] = [];
    const statements = await sqlOf(() =>
      within(async () => {
        for (const link of await Link.findAll()) {
          if (link.title !== `Link of ${(await link.owner).username}`) wrong.push(link.title);
        }
      }),
    );
    expect([wrong, statements.length]).toEqual([[], 2]);
  });

  it('makes one query for each level of nested loops, also when they run at once', async () => {
    await seed(30);
    const countTags = async (user: User) => (await (await user.links)[0]!.tags).length;
    let counts;
    const statements = await sqlOf(
      async () => (counts = await Promise.all((await User.findAll()).map(countTags))),
    );
    expect([counts.slice(0, 4), statements.length]).toEqual([[3, 2, 1, 3], 3]);
  });

  it('gives the key with no query, and names with() when the value is read too soon', async () => {
    const link = await Link.find((await createLink()).id);
    expect(await sqlOf(() => expect([link.owner.id, link.owner.isLoaded]).toEqual([1, false]))).toEqual([]);
    expect(() => link.owner.value).toThrow(NotLoadedError);
    expect(() => link.tags.value).toThrow(".with('tags')");
  });

  it('loads nested relations with the query, or later with preload', async () => {
    await seed(3);
    const users = await User.query().with('links.tags', 'profile').orderBy('id').all();
    expect(users.map((user) => names(user.links.value[0]!.tags.value).join(''))).toEqual(['abc', 'bc', 'c']);
    expect([users[0]!.profile.value, users[0]!.links.value[0]!.owner.value]).toEqual([null, users[0]]);
    const link = await Link.find(1);
    await link.preload('owner.profile');
    expect(link.owner.value.profile.id).toBeNull();
    expect(() => User.query().with('links.tgs' as any)).toThrow('Did you mean "tags"?');
  });

  it('reads through two relations, each record once, and follows changes to them', async () => {
    const [a, b] = [Tag.build({ name: 'a' }), Tag.build({ name: 'b' })];
    await createLink({ tags: [a, b] });
    await createLink({ tags: [b] });
    const user = await User.find(1);
    expect(names(await user.tags)).toEqual(['a', 'b']);
    user.links.value[1]!.tags.add(Tag.build({ name: 'c' }));
    expect(names(user.tags.value)).toEqual(['a', 'b', 'c']);
    expect(() => user.tags.add(a)).toThrow(RelationError);
  });

  it('gives what the reference points to now, if it was set while loading', async () => {
    const link = await Link.find((await createLink()).id);
    const bob = await User.create({ username: 'bob' });
    const loading = link.owner.then((owner) => owner.username);
    link.owner.set(bob.id);
    expect(await loading).toBe('bob');
  });
});

describe('belongs-to and has-many', () => {
  it('agree in memory, whichever side is changed and whether or not it is loaded', async () => {
    await createLink();
    await User.create({ username: 'bob' });
    await unitOfWork(async () => {
      const [ada, bob, link] = [await User.find(1), await User.find(2), await Link.find(1)];
      link.owner.set(bob);
      expect([await ada.links, await bob.links]).toEqual([[], [link]]);
      ada.links.add(link);
      expect([link.owner.value, ada.links.value, bob.links.value]).toEqual([ada, [link], []]);
      link.owner.set(2);
      expect([ada.links.value, bob.links.value]).toEqual([[], [link]]);
      await link.delete();
      expect(bob.links.value).toEqual([]);
    });
  });

  it('saves a new parent with its new children, in their order', async () => {
    const user = await User.create({
      username: 'ada',
      links: ['B', 'A'].map((title) => Link.build({ title })),
    });
    expect(await rowsOf('select id, title, owner_id from links order by id')).toEqual([
      [1, 'B', 1],
      [2, 'A', 1],
    ]);
    expect([titles(user.links.value), user.hasChanges]).toEqual([['B', 'A'], false]);
  });

  it('adds to a collection without loading it', async () => {
    await createLink();
    const user = await User.find(1);
    user.links.add(Link.build({ title: 'Second' }));
    expect(await sqlOf(() => user.save())).toEqual([expect.stringMatching(/^insert into "links"/)]);
    expect(titles(await user.links)).toEqual(['Docs', 'Second']);
  });

  it('cascades a save to edited children, and reports their errors by path', async () => {
    await createLink();
    await createLink();
    const user = await User.find(1);
    const [first, second] = await user.links;
    first!.title = 'Edited';
    second!.title = '';
    await expect(user.save()).rejects.toThrow(ValidationError);
    expect(user.errors.on('links[1].title')).toEqual(['Links 2: Title is required']);
    second!.title = 'Mended';
    await user.save();
    expect(await Link.query().orderBy('id').pluck('title')).toEqual(['Edited', 'Mended']);
  });

  it('does not save an edited parent with its child', async () => {
    const link = await createLink();
    (await link.owner).username = 'changed';
    await link.update({ title: 'Edited' });
    expect(await User.query().pluck('username')).toEqual(['ada']);
  });

  it('saves a parent although a record that named it was refused', async () => {
    const user = await User.create({ username: 'ada' });
    await Link.build({ title: '', owner: user }).isValid();
    await user.update({ email: 'ada@example.com' });
    expect(await Link.count()).toBe(0);
  });

  it('refuses to leave a child without the parent that it needs', async () => {
    const link = await createLink();
    const user = await link.owner;
    user.links.remove(link);
    await expect(user.save()).rejects.toThrow("{ cascade: 'allDeleteOrphan' }");
  });

  it('cascades a delete in a number of statements that does not grow, and leaves shared records', async () => {
    const tag = await Tag.create({ name: 'ts' });
    const links = Array.from({ length: 50 }, () => Link.build({ title: 'A', tags: [tag] }));
    await User.create({ username: 'ada', links, profile: Profile.build({ bio: 'Hello' }) });
    const user = await User.find(1);
    expect(await sqlOf(() => user.delete())).toHaveLength(6);
    expect([await Link.count(), await Profile.count(), await Tag.count()]).toEqual([0, 0, 1]);
  });

  it('refuses what is not a record of the class, or a key', async () => {
    const link = await createLink();
    expect(() => link.owner.set(Tag.build() as any)).toThrow('holds records of User, but was given a Tag');
    expect(() => link.owner.set(undefined as any)).toThrow(RelationError);
    expect(() => link.owner.set('seven' as any)).toThrow(RelationError);
    expect(() => link.tags.add({ name: 'ts' } as any)).toThrow(RelationError);
    expect(link.hasChanges).toBe(false);
  });

  it("takes another record's reference, given or assigned, without loading it", async () => {
    await createLink();
    const original = await Link.find(1);
    const [given, assigned] = [Link.build({ title: 'A', owner: original.owner }), Link.build({ title: 'B' })];
    assigned.owner = original.owner;
    await Link.saveAll([given, assigned]);
    expect([await Link.count({ owner: 1 }), original.owner.isLoaded]).toEqual([3, false]);
  });
});

describe('has-one', () => {
  it('replaces the record, deleting the old one first', async () => {
    await User.create({ username: 'ada', profile: Profile.build({ bio: 'Old' }) });
    const user = await User.find(1);
    await user.update({ profile: Profile.build({ bio: 'New' }) });
    expect([await Profile.query().pluck('bio'), user.profile.id]).toEqual([['New'], 2]);
    await user.update({ profile: null });
    expect([await Profile.count(), user.profile.value]).toEqual([0, null]);
  });

  it('reports an error of the record under its name', async () => {
    const error = await failureOf(User.create({ username: 'ada', profile: Profile.build({ bio: '' }) }));
    expect(error.errors.on('profile.bio')).toEqual(['Profile: Bio is required']);
  });
});

describe('many-to-many', () => {
  const linked = async () => (await rowsOf('select tag_id from links_tags order by 1')).flat();
  const createTags = () => Promise.all(['a', 'b', 'c'].map((name, n) => Tag.create({ id: n + 1, name })));

  it.each([true, false])('writes only the difference (loaded: %s)', async (loaded) => {
    const [a, b, c] = await createTags();
    const link = await Link.find((await createLink({ tags: [a, b] })).id);
    if (loaded) await link.tags;
    link.tags.set([c!, b!]);
    expect(names(link.tags.value)).toEqual(['c', 'b']);
    const writes = (await sqlOf(() => link.save())).filter((text) =>
      /^(insert into|delete from) "links_tags"/.test(text),
    );
    expect(writes).toEqual([
      expect.not.stringContaining('any'),
      expect.stringContaining('values ($1, $2) on'),
    ]);
    expect([await linked(), link.version, link.hasChanges]).toEqual([[2, 3], 2, false]);
  });

  it('writes nothing for the same members, also when they are other objects', async () => {
    await createLink({ tags: await createTags() });
    const link = await Link.find(1);
    link.tags.set(await Tag.query().orderBy('name', 'desc').all());
    expect((await sqlOf(() => link.save())).filter((text) => !text.startsWith('select'))).toEqual([]);
    expect(link.version).toBe(1);
  });

  it('adds and removes without loading, and adding twice links once', async () => {
    const [a, b] = await createTags();
    const link = await Link.find((await createLink({ tags: [a] })).id);
    link.tags.add(a!, b!, b!);
    await link.save();
    expect(await linked()).toEqual([1, 2]);
    link.tags.remove(a!);
    await link.save();
    expect([await linked(), names(await link.tags)]).toEqual([[2], ['b']]);
  });

  it('agrees on both sides, and the side that was changed writes it', async () => {
    const [tag] = await createTags();
    const link = await createLink();
    tag!.links.add(link);
    expect([await link.tags, link.hasChanges, tag!.hasChanges]).toEqual([[tag], false, true]);
    await tag!.save();
    expect(await linked()).toEqual([1]);
    link.tags.remove(tag!);
    expect(await tag!.links).toEqual([]);
    await link.save();
    expect(await linked()).toEqual([]);
  });

  it('keeps its links when the record is refused', async () => {
    const link = await createLink({ tags: await createTags() });
    await expect(link.update({ title: '', tags: [] })).rejects.toThrow(ValidationError);
    expect(await linked()).toEqual([1, 2, 3]);
  });
});
