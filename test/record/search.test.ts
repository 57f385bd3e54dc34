import fc from 'fast-check';
import {
  ActiveRecord,
  BelongsTo,
  Collection,
  Embedded,
  FriendlyName,
  HasAndBelongsToMany,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  Ref,
  Searchable,
  ValueCollection,
} from 'railkeep';
import { beforeEach, expect, it } from 'vitest';
import { useModels } from '../support/records.js';

class Place {
  @Property('string') @Searchable() city = '';
}

@ActiveRecord()
class Author extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @Searchable() name!: string;
  @Embedded(() => Place) @Searchable() home!: Place;
  @HasMany(() => Book, 'author') @Searchable() books!: Collection<Book>;
}

@ActiveRecord()
class Shelf extends Model {
  @PrimaryKey() id!: number;
}

@ActiveRecord()
class Book extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @Searchable() title!: string;
  @Property('text', { nullable: true }) @Searchable({ name: 'about' }) blurb: string | null = null;
  @Property('string') @Searchable({ match: 'startsWith' }) @FriendlyName('Stock code') code = '';
  @Property('string') secret = 'hush';
  @Property('decimal', { precision: 6, scale: 2 }) @Searchable() price = '0';
  @Property('integer') @Searchable() pages = 1;
  @Property('date') @Searchable() publishedOn = '2000-01-01';
  @Property('datetime') @Searchable() addedAt = new Date(0);
  @Property('boolean') @Searchable() signed = false;
  @Property('enum', { values: ['paper', 'audio'] }) @Searchable() format: 'paper' | 'audio' = 'paper';
  @ValueCollection('string') @Searchable() topics: string[] = [];
  @BelongsTo(() => Author) @Searchable({ name: 'by' }) author!: Ref<Author>;
  @HasAndBelongsToMany(() => Shelf) shelves!: Collection<Shelf>;
}

useModels([Book]);

beforeEach(async () => {
  const [ada, emile] = [
    Author.build({ name: 'Ada', home: { city: 'London' } }),
    Author.build({ name: 'Émile' }),
  ];
  await Book.saveAll([
    Book.build({
      title: 'Intro to Kysely',
      author: ada,
      price: '9.99',
      pages: 120,
      code: 'XK-1',
      topics: ['sql'],
    }),
    Book.build({
      title: 'Kysely: 100% typed',
      blurb: 'An intro, see http://x.test',
      author: emile,
      price: '25',
      signed: true,
    }),
    Book.build({
      title: 'snake_case * stars',
      author: ada,
      publishedOn: '1975-05-11',
      addedAt: new Date('2024-05-01T23:59:59Z'),
      format: 'audio',
    }),
  ]);
});

const search = async (text) => (await Book.query().search(text).orderBy('id').pluck('id')).join('');

it.each([
  ['', '123'],
  ['   ', '123'],
  [null, '123'],
  ['KYSELY', '12'],
  ['kysely ada', '1'],
  ['intro', '12'],
  ['kysely nowhere', ''],
  ['hush', ''],
  ['kysely title:intro', '1'],
  ['about:intro', '2'],
  ['Blurb:intro', '2'],
  ['stock-code:xk', '1'],
  ['"Stock code":xk', '1'],
  ['code:k-1', ''],
  ['title="intro to kysely"', '1'],
  ['title=intro', ''],
  ['title!kysely', '3'],
  ['about!intro', '13'],
  ['by!ada', '2'],
  ['price!=25', '13'],
  ['120', '1'],
  ['9.99', '1'],
  ['25.00', '2'],
  ['price>10', '2'],
  ['price<=9.99', '13'],
  ['pages>119.5', '1'],
  ['price>cheap', ''],
  ['1975-05-11', '3'],
  ['2024-05-01', '3'],
  ['addedAt>2024-04-30', '3'],
  ['added_at>2024-05-01', ''],
  ['addedAt<=2024-05-01', '123'],
  ['signed:yes', '2'],
  ['yes', ''],
  ['AUDIO', '3'],
  ['sql', '1'],
  ['intro*', '1'],
  ['*typed', '2'],
  ['k*y*', '2'],
  ['"*"', '3'],
  ['"to kysely"', '1'],
  ['“to kysely”', '1'],
  ['"kysely to"', ''],
  ['"to kysely', '1'],
  ['%', '2'],
  ['_', '3'],
  ['\\', ''],
  ["'; drop table books; --", ''],
  ['http://x.test', '2'],
  ['kysely:', '2'],
  ['secret:hush', ''],
  ['by:ada', '13'],
  ['author.name:ada', '13'],
  ['author.home.city:london', '13'],
  ['london', '13'],
  ['stars sql', ''],
  ['éMILE', '2'],
  ['e\u0301mile', '2'],
  ['intro\u00a0to\0kysely', '1'],
])('searching for %j finds books %j', async (text, expected) => {
  expect(await search(text)).toBe(expected);
});

it('finds nothing for a search past the limits', async () => {
  expect(await search('kysely '.repeat(200))).toBe('12');
  expect(await search('kysely '.repeat(100_000))).toBe('');
  const terms = (count: number) => Array.from({ length: count }, (_, n) => `pages>-${n + 1}`).join(' ');
  expect([await search(terms(64)), await search(terms(65))]).toEqual(['123', '']);
});

it('says so when a class has nothing to search', () => {
  expect(() => Shelf.query().search('x')).toThrow('@Searchable');
});

it('throws for no input', async () => {
  const pieces = fc.constantFrom(
    ...'title price pages addedAt publishedOn signed format by topics . : ! = > < " * % \\ - 1e999 99999999999999999999 9999-12-31 0001-01-01 \0 \ud800'.split(
      ' ',
    ),
    ' ',
  );
  const texts = fc
    .array(fc.oneof(pieces, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 8 })
    .map((parts) => parts.join(''));
  const fields = fc
    .tuple(pieces, fc.constantFrom(':', '>', '<=', '!'), pieces)
    .map((parts) => parts.join(''));
  const property = fc.asyncProperty(fc.oneof(texts, fields), async (text) => {
    expect(await search(text)).toMatch(/^1?2?3?$/);
  });
  await fc.assert(property, {
    seed: 7,
    numRuns: 400,
    examples: [['addedAt>9999-12-31'], ['pages>99999999999999999999']],
  });
});
