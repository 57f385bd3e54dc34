import { Mailer, runSql, sql, unitOfWork } from 'railkeep';
import { defineFactory, expectQueries, useTestApp } from 'railkeep/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { BLOG, createAppFolder } from '../support/app-folder.js';

const folder = await createAppFolder({
  ...BLOG,
  'src/migrations/20240102000000-audit.ts': `
    export const up = (db) => db.script(\`
      create table "Audit log" (note text, data jsonb, loud text generated always as (upper(note)) stored);
      insert into "Audit log" values ('a "seed", {}', '{"a": null}');
      create function audit() returns trigger language plpgsql as
        $$ begin insert into "Audit log" values (tg_op); return null; end $$;
      create trigger audit after insert or delete on authors for each row execute function audit();\`);`,
  'components/badge.eta': '<b><%= it.label %></b> <%= section() %> <%= urlFor("authors.index") %>',
  'views/mail/hello.eta': 'Hello',
});
const { Author } = await import(folder.path('src/models/author.ts'));
const { Post } = await import(folder.path('src/models/post.ts'));
const authors = defineFactory<any>(Author, (n) => ({ name: `Author ${n}` }));
const posts = defineFactory<any>(Post, (n) => ({ title: `Post ${n}`, author: authors.build() }));

describe('by default', () => {
  const app = useTestApp({ root: folder.root });
  beforeAll(() => posts.create({ title: 'Shared', author: authors.build({ name: 'Shared' }) }));

  test.each(['first', 'second', 'third'])(
    'the %s test starts from what migrations and beforeAll stored',
    async () => {
      expect(await Post.query().pick('title', 'author.name')).toEqual([
        { title: 'Shared', 'author.name': 'Shared' },
      ]);
      expect(await runSql(sql`select loud, data from "Audit log" order by data`)).toEqual([
        { loud: 'A "SEED", {}', data: { a: null } },
        { loud: 'INSERT', data: null },
      ]);
      expect(app.mail).toEqual([]);

      await Post.query().deleteAll({ unfiltered: true });
      await Author.query().updateAll({ name: 'Changed' }, { unfiltered: true });
      await app.client().request('POST', '/authors', { json: { name: 'By request' } });
      const failing = unitOfWork(async () => {
        await unitOfWork(
          async (work) => {
            await authors.create({ name: 'Independent' });
            work.afterCommit(() => authors.create({ name: 'After commit' }));
          },
          { independent: true },
        );
        await authors.create({ name: 'Regretted' });
        throw new Error('Regretted');
      });
      await expect(failing).rejects.toThrow('Regretted');
      await app.resolve(Mailer).send('hello', { to: 'a@example.com', subject: 'Hi' });

      expect(await Author.query().orderBy('name').pluck('name')).toEqual([
        'After commit',
        'By request',
        'Changed',
        'Independent',
      ]);
      expect(await runSql(sql`select from "Audit log"`)).toHaveLength(5);
      expect(app.mail).toMatchObject([{ subject: 'Hi' }]);
    },
  );

  test('a factory counts, takes other values, and saves only the related records that are used', async () => {
    const author = await authors.create();
    const made = await posts.with({ author }).createMany(2, (n) => ({ title: `Own ${n}` }));
    expect(new Set(made.map((post) => post.title)).size).toBe(2);
    expect([await Post.count({ author }), await Author.count()]).toEqual([2, 2]);
    expect(posts.build().isNewRecord).toBe(true);
  });

  test("a request's queries are counted, and listed when there are too many", async () => {
    const visit = () => app.client().get('/authors');
    expect((await expectQueries(1, visit)).json()).toEqual(['Shared']);
    await expectQueries({ atMost: 2 }, visit);
    await expect(expectQueries(2, visit)).rejects.toThrow('should be 2, but is 1');
    await expect(expectQueries({ atMost: 0 }, visit)).rejects.toThrow(/1\. select .* from "authors"/);
  });

  test('a component is rendered alone, and its error is thrown', async () => {
    const { body } = await app.component('badge', { label: '<' }, { sections: { body: 'Body' } });
    expect(body.trim()).toBe('<b>&lt;</b> Body /authors');
    await expect(app.component('bagde')).rejects.toThrow('Did you mean "badge"?');
  });
});

describe('with rollback: false', () => {
  useTestApp({ root: folder.root, rollback: false });

  test.each([1, 2])('run %i sees what came before', async (count) => {
    await authors.create();
    expect(await Author.count()).toBe(count);
  });
});
