import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createSchema, dropSchema, NotLoadedError } from 'railkeep';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/database.js';
import { useModels } from '../support/records.js';

const IMPORTS = `import { ActiveRecord, BelongsTo, HasMany, Model, PrimaryKey, Property } from 'railkeep';
import type { Collection, Ref } from 'railkeep';`;

const FILES = {
  'author.ts': `${IMPORTS}
    import { Book } from './book.js';
    @ActiveRecord() export class Author extends Model {
      @PrimaryKey() id!: number;
      @Property('string') name = 'Anonymous';
      @HasMany(() => Book, 'author') books!: Collection<Book>;
    }`,
  'book.ts': `${IMPORTS}
    import { Author } from './author.js';
    @ActiveRecord() export class Book extends Model {
      @PrimaryKey() id!: number;
      @Property('text', { lazy: true }) body!: string;
      @BelongsTo(() => Author) author!: Ref<Author>;
    }`,
};

useModels([]);

it.each([
  [true, 'author.ts'],
  [true, 'book.ts'],
  [false, 'author.ts'],
  [false, 'book.ts'],
])('maps models that import each other (useDefineForClassFields: %s, %s first)', async (defines, first) => {
  const folder = await temporaryFolder();
  const compilerOptions = {
    target: 'es2023',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: defines,
  };
  const files = { ...FILES, 'tsconfig.json': JSON.stringify({ compilerOptions }) };
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  await import(join(folder, first));
  const { Author } = await import(join(folder, 'author.ts'));
  const { Book } = await import(join(folder, 'book.ts'));
  await createSchema([Book]);
  onTestFinished(() => dropSchema([Book]));

  const book = new Book();
  expect(Object.hasOwn(book, 'body')).toBe(defines);
  book.body = 'Once';
  book.author.set(Author.build({ name: 'Ada' }));
  await book.save();

  const author = await Author.find(1);
  const [found] = await author.books;
  expect(() => found.body).toThrow(NotLoadedError);
  await found.preload('body');
  expect([author.name, found.body, found.hasChanges]).toEqual(['Ada', 'Once', false]);
});
