import { unitOfWork } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { failureOf, rowsOf, useModels } from '../support/records.js';
import { createLink, Link, MODELS, titles, User } from './bookmarks.js';

useModels(MODELS);

async function undone(work: () => Promise<unknown>) {
  const reason = new Error('Undone');
  expect(await failureOf(unitOfWork(() => work().then(() => Promise.reject(reason))))).toBe(reason);
}

describe('what was read after a write that is rolled back', () => {
  it('is read afresh: a row that is gone is not found, and a changed one is as it was', async () => {
    await createLink();
    await unitOfWork(async () => {
      await undone(async () => {
        await Link.insertAll([{ title: 'Ghost', owner: 1 }]);
        await Link.query().where({ id: 1 }).updateAll({ votes: 5 });
        await Link.findAll();
      });
      expect([await Link.tryFind(2), (await Link.find(1)).votes]).toEqual([null, 0]);
    });
  });

  it('leaves the relations of records that were there before', async () => {
    await createLink();
    await createLink({ title: 'Other', owner: User.build({ username: 'bob' }) });
    await unitOfWork(async () => {
      const [ada, first, other] = [await User.find(1), await Link.find(1), await Link.find(2)];
      await undone(async () => {
        await first.delete();
        await User.query().where({ id: 2 }).updateAll({ username: 'robert' });
        await Promise.all([ada.links, other.owner]);
      });
      expect([titles(await ada.links), (await other.owner).username]).toEqual([['Docs'], 'bob']);
    });
  });

  it.each([
    ['a reload', (link: Link) => link.reload()],
    ['a lock', (link: Link) => Link.query().lock().find(link.id)],
  ])('is taken back from a record that %s brought up to date', async (_, read) => {
    await createLink();
    await unitOfWork(async () => {
      const link = await Link.find(1);
      await undone(() => rowsOf('update links set votes = 9, version = 2').then(async () => read(link)));
      await link.update({ title: 'Manual' });
      expect([link.votes, link.version]).toEqual([0, 2]);
    });
  });
});

it('keeps a record that was read before the nested unit wrote', async () => {
  await createLink();
  await unitOfWork(async (work) => {
    await User.create({ username: 'bob' });
    let link;
    await undone(async () => (link = await Link.find(1)).update({ votes: 1 }));
    expect(work.contains(link)).toBe(true);
  });
});

it('keeps what a query loaded with its records, for an error page to show', async () => {
  let link;
  await undone(async () => {
    await rowsOf("insert into users (username, password_hash) values ('ada', '')");
    await Link.insertAll([{ title: 'Docs', owner: 1 }]);
    link = await Link.query().with('owner', 'tags').first();
  });
  expect([link.owner.value.username, link.tags.value]).toEqual(['ada', []]);
});
