import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { copyEmptyFolder } from '../../src/database/drivers/empty-folder.js';
import { temporaryFolder } from './database.js';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

export type Files = Record<string, string | Uint8Array>;

/** An application on disk. */
export class AppFolder {
  readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  path(file: string) {
    return join(this.root, file);
  }

  read(file: string) {
    return readFileSync(this.path(file), 'utf8');
  }

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
  }

  /** Saves the seconds that it takes to create an embedded database. */
  async withEmptyDatabase(name = 'database') {
    await copyEmptyFolder(this.path(`.railkeep/${name}`));
    return this;
  }
}

/** The template application with `files` added, in a path with spaces, using this checkout as its Railkeep. */
export async function createAppFolder(files: Files = {}): Promise<AppFolder> {
  const app = new AppFolder(join(realpathSync(await temporaryFolder()), 'my app'));
  cpSync(join(CHECKOUT, 'templates/app'), app.root, { recursive: true });
  app.write({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(app.path('node_modules'));
  mkdirSync(join(CHECKOUT, 'node_modules/.cache'), { recursive: true });
  symlinkSync(CHECKOUT, app.path('node_modules/railkeep'), 'junction');
  for (const name of ['typescript', 'vitest', '@types', '.cache']) {
    symlinkSync(join(CHECKOUT, 'node_modules', name), app.path(`node_modules/${name}`), 'junction');
  }
  return app;
}

/** Two models that import each other, their migration, and a controller that is given a repository. */
export const BLOG: Files = {
  'src/models/author.ts': `
    import { ActiveRecord, Collection, HasMany, Model, PrimaryKey, Property } from 'railkeep';
    import { Post } from './post.js';
    @ActiveRecord()
    export class Author extends Model {
      @PrimaryKey() id!: number;
      @Property('string', { unique: true }) name!: string;
      @HasMany(() => Post, 'author') posts!: Collection<Post>;
    }`,
  'src/models/post.ts': `
    import { ActiveRecord, BelongsTo, Model, PrimaryKey, Property, Ref } from 'railkeep';
    import { Author } from './author.js';
    @ActiveRecord()
    export class Post extends Model {
      @PrimaryKey() id!: number;
      @Property('string') title!: string;
      @BelongsTo(() => Author) author!: Ref<Author>;
    }`,
  'src/migrations/20240101000000-create-blog.ts': `
    import type { MigrationDatabase } from 'railkeep';
    export async function up(db: MigrationDatabase) {
      await db.createTable('authors', { id: { type: 'integer', identity: true }, name: 'varchar(255)' });
      await db.addIndex('authors', 'name', { unique: true });
      await db.createTable('posts', {
        id: { type: 'integer', identity: true },
        title: 'varchar(255)',
        author_id: 'integer',
      });
      await db.addIndex('posts', 'author_id');
      await db.addForeignKey('posts', 'author_id', 'authors');
    }
    export async function down(db: MigrationDatabase) {
      await db.dropTable('posts');
      await db.dropTable('authors');
    }`,
  'src/services/library.ts': `
    import { InjectRepository, Repository, Singleton } from 'railkeep';
    import { Author } from '../models/author.js';
    @Singleton()
    export class Library {
      constructor(@InjectRepository(Author) private readonly authors: Repository<Author>) {}
      async names() { return (await this.authors.query().orderBy('name').all()).map((author) => author.name); }
    }`,
  'src/controllers/authors-controller.ts': `
    import { Controller, Get, HttpError, Param, PerRequest, Post, SkipCsrf } from 'railkeep';
    import { Author } from '../models/author.js';
    import { Library } from '../services/library.js';
    @PerRequest()
    export default class AuthorsController extends Controller {
      constructor(private readonly library: Library) { super(); }
      @Get() async index() { return this.json(await this.library.names()); }
      @Post('') @SkipCsrf()
      async create(@Param('name') name: string) {
        const author = await Author.create({ name });
        if (name === 'regretted') throw new HttpError(418, 'Regretted');
        return this.json({ posts: (await author.posts).length });
      }
    }`,
};
