import { mkdirSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { className } from '../../../src/cli/generate/names.js';
import { parseFields } from '../../../src/cli/generate/parse-fields.js';
import { writeChanges } from '../../../src/cli/generate/write-changes.js';
import { singular } from '../../../src/support/naming.js';
import { AppFolder } from '../../support/app-folder.js';
import { temporaryFolder } from '../../support/database.js';

describe('names', () => {
  test.each(['BlogPost', 'blog_posts', 'blog-post', 'BLOG_POSTS', ' blog posts '])(
    '"%s" is BlogPost',
    (name) => {
      expect(className('a model', name, singular)).toBe('BlogPost');
    },
  );

  test.each([
    ['', 'must start with a letter'],
    ['3d', 'must start with a letter'],
    ['../post', 'it has "."'],
    ['Café', 'it has "é"'],
    ['title:string', 'The name comes first'],
    ['dates', "Date is a class of JavaScript's own"],
    ['a'.repeat(51), 'more than 50 characters'],
  ])('"%s" is refused with its cause', (name, cause) => {
    expect(() => className('a model', name, singular)).toThrow(cause);
  });
});

describe('fields', () => {
  test.each([
    ['title', { name: 'title', type: 'string', nullable: false }],
    ['first_name:String,', { name: 'firstName', type: 'string' }],
    ['body:text?', { type: 'text', nullable: true }],
    ['body?:text', { name: 'body', nullable: true }],
    ['code:string:20:unique:optional', { options: { length: 20 }, unique: true, nullable: true }],
    ['price:decimal:10,2', { options: { precision: 10, scale: 2 } }],
    ['status:enum:draft,in review?', { options: { values: ['draft', 'in review'] }, nullable: true }],
    ['author_id:belongs_to', { name: 'author', target: 'Author' }],
    ['editor:references:users', { name: 'editor', target: 'User' }],
  ])('%s is understood', (text, field) => {
    expect(parseFields([text])).toMatchObject([field]);
  });

  test.each([
    ['title:strng', 'Did you mean "string"?'],
    ['id:integer', 'every model gets id'],
    ['errors:text', 'means something else on every record'],
    ['before_save', 'means something else on every record'],
    ['status:enum', 'needs its choices'],
    ['status:enum:a,a', 'has a choice twice'],
    ['votes:integer:5', 'not an option of integer'],
    ['code:string:0', 'cannot be stored'],
    ['title TITLE', 'which an earlier field has'],
    ['author:references author_id:integer', 'which an earlier field has'],
  ])('%s is refused with its cause', (text, cause) => {
    expect(() => parseFields(text.split(' '))).toThrow(cause);
  });
});

describe('writing', () => {
  async function folder() {
    const app = new AppFolder(await temporaryFolder());
    app.write({ 'mine.ts': 'mine' });
    return app;
  }

  test('one file in the way stops all, until it is forced', async () => {
    const app = await folder();
    const changes = { files: { 'new/a.ts': 'a', 'mine.ts': 'theirs' } };
    expect(() => writeChanges(app.root, changes, false)).toThrow(/--force.*\n {2}mine\.ts/);
    expect([readdirSync(app.root), app.read('mine.ts')]).toEqual([['mine.ts'], 'mine']);
    expect(writeChanges(app.root, changes, true)).toEqual(['Wrote    new/a.ts', 'Replaced mine.ts']);
    expect(writeChanges(app.root, changes, false)).toEqual(['Kept     new/a.ts', 'Kept     mine.ts']);
  });

  test('a failure half way takes back what was written', async () => {
    const app = await folder();
    const files = { 'mine.ts': 'theirs', 'new/a': 'a', 'new/a/b.ts': 'b' };
    expect(() => writeChanges(app.root, { files }, true)).toThrow('Nothing was written, because new/a/b.ts');
    expect([readdirSync(app.root), app.read('mine.ts')]).toEqual([['mine.ts'], 'mine']);
  });

  test('a folder with the name of a file is named as the cause', async () => {
    const app = await folder();
    mkdirSync(app.path('a.ts'));
    expect(() => writeChanges(app.root, { files: { 'a.ts': 'a' } }, true)).toThrow('a.ts cannot be (EISDIR)');
  });
});
