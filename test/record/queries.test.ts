import {
  InvalidCursorError,
  MultipleRecordsError,
  type Query,
  QueryError,
  RecordNotFoundError,
  sql,
  UnknownPropertyError,
  unitOfWork,
  UnitOfWorkError,
} from 'railkeep';
import { beforeEach, describe, expect, it } from 'vitest';
import { failureOf, sqlOf, useModels } from '../support/records.js';
import { Link, MODELS, Profile, Tag, titles, User } from './bookmarks.js';

useModels(MODELS);

let ada: User;
let ts: Tag;

beforeEach(async () => {
  ts = Tag.build({ name: 'ts' });
  ada = User.build({ username: 'ada', profile: Profile.build({ bio: 'Hi' }) });
  const bob = User.build({ username: 'Bob' });
  await User.saveAll([ada, bob, User.build({ username: 'cy' })]);
  await Link.saveAll([
    Link.build({ title: 'A', owner: bob, votes: 3, status: 'public', notes: '100% sure', tags: [ts] }),
    Link.build({ title: 'B', owner: ada, votes: 1, notes: 'a_b', tags: [ts, Tag.build({ name: 'js' })] }),
    Link.build({ title: 'C', owner: ada, votes: 3, status: 'public' }),
    Link.build({ title: 'D', owner: bob, votes: 0 }),
  ]);
});

const links = () => Link.query();
const found = async (query: Query<Link>) => (await query.orderBy('id').pluck('title')).join('');

describe('finders', () => {
  it('find by key, filter, first and one', async () => {
    expect([(await Link.find(2)).title, await Link.tryFind(99), await Link.tryFind(null)]).toEqual([
      'B',
      null,
      null,
    ]);
    expect((await Link.findFirst({ status: 'public' }))?.title).toBe('A');
    expect([await Link.findOne({ votes: 9 }), (await Link.findOne({ votes: 1 }))?.title]).toEqual([
      null,
      'B',
    ]);
    await expect(Link.findOne({ votes: 3 })).rejects.toThrow(MultipleRecordsError);
    expect([await Link.count({ votes: 3 }), await Link.exists({ votes: 9 }), await Link.exists()]).toEqual([
      2,
      false,
      true,
    ]);
  });

  it.each(['test', '', '1.5', '0x1', '99999999999999999999', '1\0', Number.NaN, 2 ** 31])(
    'finds nothing for the key %j, with no query',
    async (key) => {
      let error;
      expect(await sqlOf(async () => (error = await failureOf(Link.find(key))))).toEqual([]);
      expect([error.constructor, error.status]).toEqual([RecordNotFoundError, 404]);
    },
  );

  it('finds by key only within the query, also when the unit holds the record', async () => {
    await unitOfWork(async () => {
      await Link.findAll();
      expect(await links().where({ owner: ada }).tryFind(1)).toBeNull();
    });
  });
});

describe('filters', () => {
  it.each<[string, () => Query<Link>, string]>([
    ['equality', () => links().where({ status: 'public', votes: 3 }), 'AC'],
    ['null', () => links().where({ notes: null }), 'CD'],
    ['a list', () => links().where({ notes: ['a_b', null] }), 'BCD'],
    ['an empty list', () => links().where({ id: [] }), ''],
    [
      'a value that the column cannot hold',
      () => links().where({ title: ['x'.repeat(300), 'a\0', 'A'] }),
      'A',
    ],
    [
      'a record, a key or a list of both',
      () =>
        links()
          .where({ owner: ada })
          .where({ owner: [1, ada] }),
      'BC',
    ],
    ['an unsaved record', () => links().where({ owner: User.build() }), ''],
    ['a member', () => links().where({ tags: ts }), 'AB'],
    ['!=, which keeps nulls', () => links().where('notes', '!=', 'a_b'), 'ACD'],
    ['not in', () => links().where('owner', 'not in', [ada]), 'AD'],
    ['< and >=', () => links().where('votes', '<', 3).where('votes', '>=', 1), 'B'],
    ['between', () => links().where('votes', 'between', [0, 1]), 'BD'],
    ['a date', () => links().where('createdAt', '>', new Date(0)), 'ABCD'],
    ['like', () => links().where('notes', 'like', '1%'), 'A'],
    ['like with a backslash at its end', () => links().where('notes', 'like', 'a\\'), ''],
    ['not ilike', () => links().where('notes', 'not ilike', 'A%'), 'ACD'],
    ['contains, where % is text', () => links().where('notes', 'contains', '%'), 'A'],
    ['startsWith, where _ is text', () => links().where('notes', 'startsWith', '_'), ''],
    ['endsWith, in any case', () => links().where('notes', 'endsWith', 'SURE'), 'A'],
    ['a path', () => links().where('owner.profile.bio', '=', 'Hi'), 'BC'],
    ['or', () => links().whereAny({ votes: 0 }, (query) => query.where({ votes: 3, owner: ada })), 'CD'],
    ['or, inside an and', () => links().where({ owner: ada }).whereAny({ votes: 0 }, { votes: 1 }), 'B'],
    ['not', () => links().whereNot({ notes: 'a_b', votes: 1 }), 'ACD'],
    [
      'raw SQL, which cannot escape its and',
      () =>
        links()
          .where({ owner: ada })
          .where(sql`votes = ${0} or votes = ${1}`),
      'B',
    ],
    ['whereHas', () => links().whereHas('tags', (tags) => tags.where({ name: 'js' })), 'B'],
    ['whereHasNo', () => links().whereHasNo('tags'), 'CD'],
    [
      'a relation that leads back',
      () => links().whereHas('owner', (users) => users.whereHas('links', { title: 'D' })),
      'AD',
    ],
    [
      'a through relation',
      () => links().whereHas('owner', (users) => users.whereHas('tags', { name: 'js' })),
      'BC',
    ],
  ])('by %s', async (_, query, expected) => {
    expect(await found(query())).toBe(expected);
  });

  it('throws for undefined anywhere, so that it never matches every row', async () => {
    const attempts = [
      () => Link.findFirst({ id: undefined }),
      () => Link.findFirst({ owner: undefined }),
      () => Link.findAll({ id: [1, undefined as any] }),
      () => Link.findAll(undefined),
      () => Link.find(undefined as any),
      () => links().where('title', '=', undefined as any),
      () => links().where({ id: undefined }).deleteAll(),
    ];
    for (const attempt of attempts) expect(await failureOf(attempt)).toBeInstanceOf(QueryError);
  });

  it("refuses a client's object as a value, and a name, operator or direction that is not ours", () => {
    expect(() => links().where({ title: { $ne: '' } as any })).toThrow(QueryError);
    expect(() => links().where({ titel: 'A' } as any)).toThrow(UnknownPropertyError);
    expect(() => links().where('title', '= 1 or 1 =' as any, 'A')).toThrow(QueryError);
    expect(() => links().where('title', 'constructor' as any, 'A')).toThrow(QueryError);
    expect(() => links().orderBy('id; drop table links' as any)).toThrow(UnknownPropertyError);
    expect(() => links().orderBy('id', 'desc; --' as any)).toThrow(QueryError);
    expect(() => links().limit(-1)).toThrow(QueryError);
  });

  it('never changes, and runs only at the end', async () => {
    const base = links().where({ owner: ada });
    expect(await sqlOf(() => base.where({ votes: 3 }).orderBy('title').limit(1))).toEqual([]);
    expect(await found(base)).toBe('BC');
    expect(base.toSql().parameters).toEqual([ada.id]);
  });

  it('applies scopes and query objects', async () => {
    class Popular {
      constructor(readonly least: number) {}
      apply(query: Query<Link>) {
        return query.where('votes', '>=', this.least);
      }
    }
    expect(await found(links().apply((query) => query.where({ owner: ada }), new Popular(2)))).toBe('C');
    expect(() => links().apply((() => {}) as any)).toThrow('must return a query');
  });
});

describe('order', () => {
  it.each<[string, () => Query<Link>, string]>([
    ['several properties', () => links().orderBy('votes', 'desc').orderBy('title', 'desc'), 'CABD'],
    ['a related column', () => links().orderBy('owner.profile.bio'), 'BCAD'],
    ['nulls first', () => links().orderBy('notes', 'asc', { nulls: 'first' }), 'CDAB'],
    ['raw SQL', () => links().orderBy(sql`abs(votes - ${1})`), 'BDAC'],
    ['limit and offset', () => links().limit(2).offset(1), 'BC'],
  ])('by %s', async (_, query, expected) => {
    expect(await found(query())).toBe(expected);
  });

  it('cannot be by many values', () => {
    expect(() => links().orderBy('tags.name' as any)).toThrow('many values');
  });
});

describe('projections and aggregates', () => {
  it('picks plain values, across relations', async () => {
    expect(await links().where({ id: 1 }).pick('title', 'owner', 'owner.username')).toEqual([
      { title: 'A', owner: 2, 'owner.username': 'Bob' },
    ]);
  });

  it('sums, averages and finds extremes, also of no rows and of a limited list', async () => {
    const all = (query: Query<Link>) =>
      Promise.all([
        query.count(),
        query.sum('votes'),
        query.average('votes'),
        query.minimum('title'),
        query.maximum('votes'),
      ]);
    expect(await all(links())).toEqual([4, 7, 1.75, 'A', 3]);
    expect(await all(links().where({ id: 0 }))).toEqual([0, 0, null, null, null]);
    expect(await all(links().orderBy('votes').limit(2))).toEqual([2, 1, 0.5, 'B', 1]);
    await expect(links().sum('title')).rejects.toThrow('not a number');
  });

  it('groups', async () => {
    expect([...(await links().groupBy('status').count())]).toEqual([
      ['draft', 2],
      ['public', 2],
    ]);
    const byOwner = links().groupBy('owner');
    const results = [
      byOwner.sum('votes'),
      byOwner.average('votes'),
      byOwner.minimum('title'),
      byOwner.maximum('title'),
    ];
    expect((await Promise.all(results)).map((groups) => groups.get(ada.id))).toEqual([4, 2, 'B', 'C']);
  });
});

describe('pages', () => {
  it('counts them, and keeps tied rows on one page each', async () => {
    const page = async (number) => {
      const result = await links().orderBy('status').paginate({ page: number, perPage: 3 });
      return { ...result, items: titles(result.items).join('') };
    };
    expect(await page(1)).toEqual({ items: 'BDA', total: 4, page: 1, perPage: 3, pages: 2 });
    expect(await page(2)).toEqual({ items: 'C', total: 4, page: 2, perPage: 3, pages: 2 });
    expect(await page(9)).toMatchObject({ items: '', total: 4, pages: 2 });
    for (const odd of [0, -5, Number.NaN, undefined]) expect((await page(odd)).page).toBe(1);
    expect((await page(1e30)).items).toBe('');
    expect((await links().paginate({ perPage: 1e9 })).perPage).toBe(1000);
  });

  it.each<[string, () => Query<Link>]>([
    ['the key', () => links()],
    ['a tie', () => links().orderBy('createdAt', 'desc')],
    ['mixed directions', () => links().orderBy('votes', 'desc').orderBy('title')],
    ['nulls last', () => links().orderBy('notes')],
    ['nulls first', () => links().orderBy('notes', 'desc')],
    ['a related column', () => links().orderBy('owner.profile.bio').orderBy('votes', 'desc')],
  ])('goes by cursor, and streams, through an order by %s', async (_, query) => {
    const expected = titles((await query().paginate()).items);
    const [paged, streamed]: [string[], string[]] = [[], []];
    let after: string | null = null;
    do {
      const page = await query().paginateByCursor({ after, perPage: 1 });
      paged.push(...titles(page.items));
      after = page.next;
    } while (after);
    for await (const link of query().stream({ batchSize: 1 })) streamed.push(link.title);
    expect([paged, streamed, expected.length]).toEqual([expected, expected, 4]);
  });

  it("answers 400 to a damaged cursor, or another list's", async () => {
    const { next } = await links().orderBy('title').paginateByCursor({ perPage: 1 });
    const forged = Buffer.from('["id","seven"]').toString('base64url');
    for (const after of ['!!', next, forged, 'x'.repeat(100_000)]) {
      await expect(links().paginateByCursor({ after })).rejects.toThrow(InvalidCursorError);
    }
  });
});

describe('streams', () => {
  it('leave nothing in the unit, batch relations, and let the loop write', async () => {
    await unitOfWork(async (work) => {
      const held: boolean[] = [];
      const statements = await sqlOf(async () => {
        for await (const link of links().limit(3).stream({ batchSize: 2 })) {
          held.push(work.contains(link), work.contains(await link.owner));
          await link.update({ votes: 9 });
        }
      });
      expect(held).toEqual(Array.from({ length: 6 }, () => false));
      expect(statements.filter((text) => text.startsWith('select'))).toHaveLength(4);
    });
    expect(await Link.count({ votes: 9 })).toBe(3);
  });
});

describe('locks', () => {
  it('need a unit of work', async () => {
    await expect(links().lock().all()).rejects.toThrow(UnitOfWorkError);
  });
});

describe('bulk writes', () => {
  it('need a filter, or the word that there is none', async () => {
    for (const query of [links(), links().where({}), links().whereAny({}), links().search('')]) {
      await expect(query.deleteAll()).rejects.toThrow('{ unfiltered: true }');
      await expect(query.updateAll({ votes: 0 })).rejects.toThrow('{ unfiltered: true }');
    }
    expect(await links().deleteAll({ unfiltered: true })).toBe(4);
  });

  it('update by value or by SQL, moving the version on', async () => {
    expect(
      await links()
        .whereHas('tags')
        .updateAll({ votes: sql`votes + ${10}`, owner: ada }),
    ).toBe(2);
    expect(await links().where({ owner: ada }).orderBy('id').pick('votes', 'version')).toEqual([
      { votes: 13, version: 2 },
      { votes: 11, version: 2 },
      { votes: 3, version: 1 },
    ]);
    await expect(
      links()
        .where({ id: 1 })
        .updateAll({ title: 'x'.repeat(201) }),
    ).rejects.toThrow('at most 200');
    await expect(links().where({ id: 1 }).updateAll({ id: 9 })).rejects.toThrow('cannot be changed');
  });

  it('keep to a limit', async () => {
    expect(await links().where({ status: 'draft' }).orderBy('votes').limit(1).deleteAll()).toBe(1);
    expect(await found(links())).toBe('ABC');
  });

  it("bring the unit's records up to date, and back again on a rollback", async () => {
    let first;
    await failureOf(
      unitOfWork(async () => {
        first = await Link.find(1);
        await Link.find(2);
        await links().where({ id: 1 }).updateAll({ votes: 50, owner: ada });
        await links().where({ id: 2 }).deleteAll();
        expect([first.votes, first.owner.id, first.hasChanges, await Link.tryFind(2)]).toEqual([
          50,
          1,
          false,
          null,
        ]);
        await first.update({ title: '' });
      }),
    );
    await first.update({ title: 'Mended' });
    expect(await links().where({ id: 1 }).pick('votes', 'owner', 'version')).toEqual([
      { votes: 3, owner: 2, version: 2 },
    ]);
  });

  it('insert past the parameter limit, with initial values, all or none', async () => {
    const rows = Array.from({ length: 6681 }, (_, n) => ({ title: `Row ${n}`, owner: ada }));
    await expect(Link.insertAll([...rows, { title: 'Orphan', owner: 999 }])).rejects.toThrow('Link.owner');
    await expect(Link.insertAll([{ title: 'A', owner: ada }, { owner: ada }])).rejects.toThrow(
      'Row 2: Title is required',
    );
    expect([await Link.insertAll(rows), await Link.insertAll([])]).toEqual([6681, 0]);
    expect(await Link.count({ status: 'draft', votes: 0, version: 1 })).toBe(6682);
  });

  it('upsert what is given, and nothing else', async () => {
    await ada.update({ passwordHash: 'kept' });
    const rows = ['ada', 'new'].map((username) => ({ username, email: `${username}@example.com` }));
    expect(await User.upsertAll(rows, { on: ['username'] })).toBe(2);
    await ada.reload();
    expect([ada.email, ada.passwordHash, await User.count()]).toEqual(['ada@example.com', 'kept', 4]);
    expect(await User.upsertAll([{ username: 'ada', email: null }], { on: ['username'], update: [] })).toBe(
      0,
    );
    await expect(User.upsertAll([...rows, { username: 'cy' }], { on: ['username'] })).rejects.toThrow(
      'Only some rows',
    );
    await Link.upsertAll([{ id: 1, title: 'By key', owner: ada }]);
    expect(await links().where({ id: 1 }).pick('title', 'votes', 'version')).toEqual([
      { title: 'By key', votes: 3, version: 2 },
    ]);
  });
});

it('refuses an undefined filter on a relation, which would match every related record', () => {
  expect(() => Link.query().whereHas('tags', undefined)).toThrow('but is undefined');
});
