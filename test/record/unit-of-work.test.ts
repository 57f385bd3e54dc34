import {
  CheckViolationError,
  currentUnitOfWork,
  kysely,
  onEvent,
  onStatement,
  publish,
  ReadOnlyError,
  recordQueries,
  runSql,
  sql,
  StaleRecordError,
  Transactional,
  TransactionAbortedError,
  UniqueViolationError,
  unitOfWork,
  UnitOfWorkError,
  ValidationError,
} from 'railkeep';
import { describe, expect, it, onTestFinished } from 'vitest';
import { failureOf, rowsOf, signal, sqlOf, useModels } from '../support/records.js';
import { createLink, Link, MODELS, names, Profile, Tag, User } from './bookmarks.js';

const { logged } = useModels(MODELS);

const usernames = () => User.query().orderBy('username').pluck('username');
const add = (username: string) => User.create({ username });
const stop = new Error('stop');

/** Runs `work` in a unit that then fails. */
async function rolledBack(work, options = {}) {
  const error = await failureOf(
    unitOfWork(async (unit) => {
      await work(unit);
      throw stop;
    }, options),
  );
  expect(error).toBe(stop);
}

describe('committing', () => {
  it('keeps all when the function resolves, and nothing when it throws', async () => {
    expect(await unitOfWork(async () => (await add('ada')).id)).toBe(1);
    await rolledBack(() => add('bob'));
    expect(await usernames()).toEqual(['ada']);
  });

  it('writes nothing without save()', async () => {
    await add('ada');
    await unitOfWork(async () => void ((await User.find(1)).username = 'changed'));
    expect(await usernames()).toEqual(['ada']);
  });

  it('finishes a save that nobody awaited', async () => {
    await unitOfWork(() => void createLinkAtOnce());
    expect([await User.count(), await Link.count()]).toEqual([1, 1]);
    function createLinkAtOnce() {
      return Link.create({ title: 'Docs', owner: User.build({ username: 'ada' }) });
    }
  });

  it('runs statements that are begun together in the order given', async () => {
    const insert = () => runSql(sql`insert into tags (name) values ('first')`);
    const [, tags, count] = await unitOfWork(() => Promise.all([insert(), Tag.findAll(), Tag.count()]));
    expect([tags.length, count]).toEqual([1, 1]);
  });

  it('refuses work that outlives its unit, so that none commits by itself', async () => {
    const later = signal();
    const stragglers: Promise<unknown>[] = [];
    const straggle = (name) => void stragglers.push(failureOf(later.fired.then(() => add(name))));
    await rolledBack(() => straggle('after a rollback'));
    await unitOfWork(() => straggle('after a commit'));
    later.fire();
    expect(await Promise.all(stragglers)).toEqual([expect.any(UnitOfWorkError), expect.any(UnitOfWorkError)]);
    expect(await usernames()).toEqual([]);
  });

  it('keeps none of several parallel writes when one fails', async () => {
    const writes: Promise<unknown>[] = [];
    const work = unitOfWork(() => {
      writes.push(add('a'), add(''), add('b'), add('c'));
      return Promise.all(writes);
    });
    await expect(work).rejects.toThrow(ValidationError);
    await Promise.allSettled(writes);
    expect(await usernames()).toEqual([]);
  });

  it.each([
    ['raw SQL', () => runSql(sql`select 1 / 0`)],
    ['a query', () => User.count(sql`1 / 0 = 1`)],
  ])('rejects the whole call after a swallowed error of %s', async (_, fail) => {
    const error = await failureOf(
      unitOfWork(async () => {
        await add('ada');
        await failureOf(fail);
      }),
    );
    expect([error.constructor, error.cause.sqlState]).toEqual([TransactionAbortedError, '22012']);
    expect(await usernames()).toEqual([]);
  });

  it('rejects when the commit itself fails, and runs no callback', async () => {
    await rowsOf('create table deferred (n integer unique deferrable initially deferred)');
    const user = User.build({ username: 'ada' });
    const calls: string[] = [];
    const work = unitOfWork(async (unit) => {
      unit.afterCommit(() => calls.push('committed'));
      await user.save();
      await runSql(sql`insert into deferred values (1), (1)`);
    });
    await expect(work).rejects.toThrow(UniqueViolationError);
    expect([calls, user.isNewRecord, await usernames()]).toEqual([[], true, []]);
  });

  it('stays usable after a caught constraint violation', async () => {
    await unitOfWork(async () => {
      const link = await createLink();
      await expect(link.update({ votes: -1 })).rejects.toThrow(CheckViolationError);
      await expect(runSql(sql`update links set votes = -1`)).rejects.toThrow(CheckViolationError);
      await link.update({ votes: 5 });
    });
    expect(await rowsOf('select votes, version from links')).toEqual([[5, 2]]);
  });
});

describe('a rollback', () => {
  it('gives back ids, versions and pending changes, so that saving again works', async () => {
    const link = await createLink({ tags: [Tag.build({ name: 'old' })] });
    const { updatedAt } = link;
    const [bob, tag] = [
      User.build({ username: 'bob', profile: Profile.build({ bio: 'Hi' }) }),
      Tag.build({ name: 'new' }),
    ];
    link.assign({ title: 'Edited', owner: bob, tags: [tag] });
    await rolledBack(async () => {
      await link.save();
      await link.update({ notes: 'Twice' });
    });
    expect([bob.id, tag.id, link.version, link.updatedAt]).toEqual([undefined, undefined, 1, updatedAt]);
    expect(Object.keys(link.pendingChanges)).toEqual(['title', 'notes', 'owner']);

    await link.save();
    const found = await Link.query().with('owner.profile', 'tags').find(link.id);
    expect([found.title, found.version, found.owner.value.profile.value?.bio]).toEqual(['Edited', 2, 'Hi']);
    expect(names(found.tags.value)).toEqual(['new']);
  });

  it('brings back a deleted record, and an orphan that is still to be deleted', async () => {
    const user = await User.create({ username: 'ada', profile: Profile.build({ bio: 'Hi' }) });
    await rolledBack(() => user.delete());
    await rolledBack(() => user.update({ profile: null }));
    expect(await Profile.count()).toBe(1);
    await user.save();
    expect(await Profile.count()).toBe(0);
  });
});

describe('nesting', () => {
  it.each([true, false])('undoes only the inner unit (the outer has written: %s)', async (writesFirst) => {
    await unitOfWork(async () => {
      if (writesFirst) await add('before');
      let inner;
      await rolledBack(async () => (inner = await unitOfWork(() => add('inner'))));
      expect([inner.isNewRecord, await User.findOne({ username: 'inner' })]).toEqual([true, null]);
      await add('later');
    });
    expect(await usernames()).toEqual(writesFirst ? ['before', 'later'] : ['later']);
  });

  it('undoes a finished inner unit with the outer', async () => {
    await rolledBack(() => unitOfWork(() => add('inner')));
    expect(await usernames()).toEqual([]);
  });

  it('recovers from an SQL error in the inner unit, even in a read', async () => {
    await unitOfWork(async () => {
      await add('ada');
      await failureOf(unitOfWork(() => runSql(sql`select 1 / 0`)));
      await failureOf(unitOfWork(() => User.count(sql`1 / 0 = 1`)));
      await add('bob');
    });
    expect(await usernames()).toEqual(['ada', 'bob']);
  });

  it('keeps parallel inner units apart', async () => {
    const attempt = (n: number) =>
      unitOfWork(async () => {
        await add(`${n}a`);
        await User.count();
        await add(`${n}b`);
        if (n % 2 === 1) await runSql(sql`select 1 / 0`);
      });
    await unitOfWork(() => Promise.allSettled([0, 1, 2, 3].map(attempt)));
    expect(await usernames()).toEqual(['0a', '0b', '2a', '2b']);
  });

  it('refuses another isolation level, unless the unit is independent', async () => {
    const level = async () => (await rowsOf('show transaction_isolation'))[0];
    await unitOfWork(async () => {
      await expect(unitOfWork(level, { isolation: 'serializable' })).rejects.toThrow('{ independent: true }');
      expect(await unitOfWork(level, { isolation: 'serializable', independent: true })).toEqual([
        'serializable',
      ]);
    });
  });

  it('commits an independent unit whatever becomes of the outer', async () => {
    await rolledBack(async () => {
      await unitOfWork(() => add('audit'), { independent: true });
      await add('lost');
    });
    expect(await usernames()).toEqual(['audit']);
  });
});

describe('tracking', () => {
  it('has one record for each row, found again with no query', async () => {
    await createLink();
    await unitOfWork(async () => {
      const [user, link] = [await User.find(1), await Link.find(1)];
      user.username = 'pending';
      expect(
        await sqlOf(async () => expect([await User.find('1'), await link.owner]).toEqual([user, user])),
      ).toEqual([]);
      expect((await User.findAll())[0]).toBe(user);
      expect(user.username).toBe('pending');
    });
    expect(await User.find(1)).not.toBe(await User.find(1));
  });

  it('flushes on request, but not a record that was evicted', async () => {
    await Promise.all([add('ada'), add('bob')]);
    await unitOfWork(async (work) => {
      const [ada, bob] = await User.query().orderBy('username').all();
      for (const user of [ada!, bob!]) user.username += '2';
      work.evict(bob!);
      await work.flush();
      expect([work.contains(ada!), work.contains(bob!), (await User.find(bob!.id)).username]).toEqual([
        true,
        false,
        'bob',
      ]);
    });
    expect(await usernames()).toEqual(['ada2', 'bob']);
  });

  it("merges a detached record's changes into the unit's own", async () => {
    const detached = await createLink();
    detached.assign({ title: 'Edited', tags: [Tag.build({ name: 'ts' })] });
    await unitOfWork(async (work) => {
      const own = await Link.find(1);
      own.votes = 3;
      expect(await work.merge(detached)).toBe(own);
      await own.save();
    });
    expect(await rowsOf('select title, votes, tag_id from links, links_tags')).toEqual([['Edited', 3, 1]]);
  });

  it('merges by key a record that was built, and keeps its version check', async () => {
    await (await createLink()).update({ votes: 1 });
    const edit = (version) =>
      unitOfWork(async (work) => (await work.merge(Link.build({ id: 1, title: 'Edited', version }))).save());
    await expect(edit(1)).rejects.toThrow(StaleRecordError);
    await edit(2);
    expect(await Link.query().pluck('title')).toEqual(['Edited']);
  });

  it('adopts a detached record that it has no twin of', async () => {
    const detached = await add('ada');
    detached.username = 'merged';
    await unitOfWork(async (work) => expect(await work.merge(detached)).toBe(detached), { flush: 'auto' });
    expect(await usernames()).toEqual(['merged']);
  });
});

describe('automatic flush', () => {
  it('saves before each query and at the end', async () => {
    await add('ada');
    await unitOfWork(
      async () => {
        const user = await User.find(1);
        user.username = 'first';
        expect(await User.count({ username: 'first' })).toBe(1);
        user.username = 'last';
      },
      { flush: 'auto' },
    );
    expect(await usernames()).toEqual(['last']);
  });

  it('never writes a record that was found invalid, while it saves others', async () => {
    await createLink({ tags: [Tag.build({ name: 'ts' })] });
    await unitOfWork(
      async () => {
        const [link, user] = [await Link.find(1), await User.find(1)];
        link.assign({ title: '', notes: 'Rejected', tags: [] });
        expect(await link.isValid()).toBe(false);
        user.username = 'saved';
      },
      { flush: 'auto' },
    );
    expect(await rowsOf('select username, notes, tag_id from users, links, links_tags')).toEqual([
      ['saved', null, 1],
    ]);
  });

  it('fails for an invalid record that nobody checked', async () => {
    await add('ada');
    const work = unitOfWork(async () => void ((await User.find(1)).username = ''), { flush: 'auto' });
    await expect(work).rejects.toThrow(ValidationError);
  });
});

describe('a read-only unit', () => {
  const readOnly = (work) => unitOfWork(work, { readOnly: true });

  it('tracks nothing and refuses every kind of write', async () => {
    const user = await add('ada');
    await readOnly(async () => expect(await User.find(1)).not.toBe(await User.find(1)));
    const writes = [
      () => add('bob'),
      () => user.delete(),
      () => User.query().where({ id: 1 }).deleteAll(),
      () => User.query().lock().all(),
      () => runSql(sql`delete from users`),
      () => unitOfWork(() => add('bob'), { readOnly: false }),
    ];
    for (const write of writes) await expect(readOnly(write)).rejects.toThrow(ReadOnlyError);
  });

  it('can be nested in a unit that goes on writing', async () => {
    await unitOfWork(async () => {
      await expect(readOnly(() => runSql(sql`delete from users`))).rejects.toThrow(ReadOnlyError);
      await add('ada');
      expect(await readOnly(() => rowsOf('select username from users'))).toEqual([['ada']]);
      await User.query().lock().all();
      await add('bob');
    });
    expect(await usernames()).toEqual(['ada', 'bob']);
  });
});

describe('after the commit', () => {
  it('runs the callbacks of the units that were kept, free to write, and logs their errors', async () => {
    await unitOfWork(async (work) => {
      work.afterCommit(() => Promise.reject(stop));
      await unitOfWork((inner) => inner.afterCommit(() => add('kept')));
      await rolledBack((inner) => inner.afterCommit(() => add('dropped')));
      expect(await usernames()).toEqual([]);
    });
    expect([await usernames(), logged]).toEqual([['kept'], [stop]]);
  });

  it('handles events by class, and never those of work that was undone', async () => {
    class Event {
      constructor(readonly name: string) {}
    }
    class Special extends Event {}
    const seen: string[] = [];
    onTestFinished(onEvent(Event, (event) => seen.push(event.name)));
    await rolledBack(() => publish(new Event('undone')));
    await unitOfWork(async () => {
      await Promise.all([publish(new Special('kept')), publish({ name: 'of another class' })]);
      seen.push('end of unit');
    });
    await publish(new Event('outside'));
    expect(seen).toEqual(['end of unit', 'kept', 'outside']);
  });

  it('prepares, commits and rolls back enlisted resources', async () => {
    const calls: string[] = [];
    const resource = (name, prepare = () => {}) => ({
      prepare: () => (calls.push(`prepare ${name}`), prepare()),
      commit: () => calls.push(`commit ${name}`),
      rollback: () => calls.push(`rollback ${name}`),
    });
    await unitOfWork(() => unitOfWork((work) => work.enlist(resource('a'))));
    const vetoed = unitOfWork(async () => {
      await add('ada');
      currentUnitOfWork().enlist(resource('b', () => Promise.reject(stop) as any));
    });
    await expect(vetoed).rejects.toBe(stop);
    expect([calls, await usernames()]).toEqual([['prepare a', 'commit a', 'prepare b', 'rollback b'], []]);
  });
});

describe('@Transactional', () => {
  it('makes a method all or nothing', async () => {
    class Accounts {
      prefix = 'new-';
      @Transactional()
      async register(...list: string[]) {
        for (const name of list) await add(name && this.prefix + name);
        return list.length;
      }
    }
    expect(await new Accounts().register('a')).toBe(1);
    await expect(new Accounts().register('b', '')).rejects.toThrow(ValidationError);
    expect(await usernames()).toEqual(['new-a']);
  });
});

describe('raw SQL and statement logs', () => {
  it('runs Kysely inside the transaction', async () => {
    const db = kysely<{ tags: { name: string } }>();
    await rolledBack(async () => {
      await db.insertInto('tags').values({ name: 'ts' }).execute();
      await Tag.create({ name: 'js' });
      expect(await db.selectFrom('tags').select('name').orderBy('name').execute()).toEqual([
        { name: 'js' },
        { name: 'ts' },
      ]);
    });
    expect(await Tag.count()).toBe(0);
  });

  it('passes values as parameters, into plain objects or tracked records', async () => {
    const name = "x'; drop table users; --";
    await add(name);
    expect(await runSql(sql`select id from users where username = ${name}`)).toEqual([{ id: 1 }]);
    await unitOfWork(async () => {
      expect(await User.findBySql(sql`select 5 as extra, * from users where username = ${name}`)).toEqual([
        await User.find(1),
      ]);
    });
    await expect(User.findBySql(sql`select id from users`)).rejects.toThrow('no column "username"');
    await expect(runSql('select 1' as any)).rejects.toThrow('`sql` tag');
  });

  it('records only the statements of its own function', async () => {
    const [mine] = await Promise.all([recordQueries(() => User.count({ id: 7 })), Tag.count()]);
    expect(mine).toEqual([
      { sql: expect.stringContaining('"users"'), parameters: [7], durationMs: expect.any(Number) },
    ]);
  });

  it('tells listeners of each statement, failed ones too, until they stop', async () => {
    const seen: unknown[] = [];
    const stopListening = onStatement((statement) => seen.push([statement.sql, 'error' in statement]));
    await runSql(sql`select 1`);
    await failureOf(runSql(sql`select 1 / 0`));
    stopListening();
    await User.count();
    expect(seen).toEqual([
      ['select 1', false],
      ['select 1 / 0', true],
    ]);
  });
});
