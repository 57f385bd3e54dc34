import { createAppFolder } from '../support/app-folder.js';

const BLOG_PACKAGE = {
  'node_modules/blog/package.json': '{ "name": "blog", "type": "module", "main": "index.js" }',
  'node_modules/blog/index.d.ts': "export declare const blog: import('railkeep').RailkeepPackage;",
  'node_modules/blog/index.js': `
    import { Controller, Resources, ViewComponent } from 'railkeep';
    class PostsController extends Controller { index() {} }
    Resources()(PostsController);
    class ShoutHelper { at(text) { return text.toUpperCase(); } }
    class Count extends ViewComponent { data() { return { count: 3 }; } }
    const root = new URL('.', import.meta.url);
    export const blog = { root, classes: [PostsController], helpers: [ShoutHelper], components: { count: Count } };`,
  'node_modules/blog/views/posts/index.eta':
    "<%= component('count') %> <%= shout.at('posts') %> <%= partial('byline') %>",
  'node_modules/blog/views/posts/byline.eta': 'replaced by the application',
  'node_modules/blog/components/count.eta': '<%= it.count %>',
  'node_modules/blog/public/blog.css': 'a{}',
};

/** A browser's cookies, for any number of servers. */
export function browser() {
  const jar = new Map<string, string>();
  return async (url: string) => {
    const cookie = [...jar.values()].join('; ');
    const response = await fetch(url, { headers: { cookie }, redirect: 'manual' });
    for (const line of response.headers.getSetCookie()) jar.set(line.split('=')[0]!, line.split(';')[0]!);
    return response;
  };
}

/** An application on disk that sets every web feature in app.config.ts. */
export async function createConfiguredApp() {
  const app = await createAppFolder({
    'app.config.ts': `
      import { defineConfig, RequireLogin } from 'railkeep';
      import { blog } from 'blog';
      import { User } from './src/models/user.js';
      export default defineConfig({
        basePath: '/app',
        origin: 'https://example.test',
        filters: [RequireLogin],
        packages: [blog],
        session: { store: 'database' },
        auth: { user: User, roles: (user: User) => [user.name] },
        mail: { from: 'site@example.test' },
        fastify: (app) => app.addHook('onRequest', async (_request, reply) => void reply.header('x-plugin', 'on')),
      });`,
    'src/models/user.ts': `
      import { ActiveRecord, Model, PrimaryKey, Property } from 'railkeep';
      @ActiveRecord()
      export class User extends Model {
        @PrimaryKey() id!: number;
        @Property('string') name!: string;
      }`,
    'src/migrations/20240101000000-create-users.ts': `
      import type { MigrationDatabase } from 'railkeep';
      export async function up(db: MigrationDatabase) {
        await db.createTable('users', { id: { type: 'integer', identity: true }, name: 'varchar(255)' });
      }`,
    'src/controllers/visits-controller.ts': `
      import { Auth, Controller, Get, Mailer, Param, RequireLogin, SkipFilter } from 'railkeep';
      import { User } from '../models/user.js';
      let release: (() => void) | undefined;
      @SkipFilter(RequireLogin)
      export class VisitsController extends Controller {
        constructor(private readonly auth: Auth<User>, private readonly mailer: Mailer) { super(); }
        @Get() async enter() {
          this.auth.login(await User.create({ name: 'ada' }));
          return this.redirect(this.auth.returnPath());
        }
        @Get() leave() { this.auth.logout(); return this.empty(); }
        @Get() async greet() { await this.mailer.send('hello', { to: 'ada@example.test', subject: 'Hi' }); return this.empty(); }
        @Get() async set(@Param('key') key: string) {
          if (key === 'slow') await new Promise<void>((resolve) => (release = resolve));
          this.session.set(key, true);
          return this.empty();
        }
        @Get() waiting() { return this.json(release !== undefined); }
        @Get() release() { release?.(); release = undefined; return this.empty(); }
        @Get() keys() { return this.json(['userId', 'quick', 'slow'].filter((key) => this.session.has(key))); }
      }`,
    'layouts/default.eta': '<%= content() %>',
    'views/mail/hello.eta': "<%= urlFor('posts.index') %>",
    'views/posts/byline.eta': 'by <%= currentUser.name %>',
  });
  app.write(BLOG_PACKAGE);
  return app;
}
