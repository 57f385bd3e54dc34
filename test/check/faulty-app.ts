import type { Files } from '../support/app-folder.js';
import { SOUND } from './sound-app.js';

const lines = (...each: string[]) => each.join('\n');

/** An application with one of every fault, each on a line of its own. */
export const FAULTY: Files = {
  ...SOUND,
  'src/models/tag.ts': `
    import { ActiveRecord, Model, PrimaryKey, Property } from 'railkeep';
    @ActiveRecord()
    export class Tag extends Model {
      @PrimaryKey() id!: number;
      @Property('string', { nullable: true }) note!: string | null;
    }`,
  'src/services/faults.ts': lines(
    `import { PerRequest, RequestContext, Singleton } from 'railkeep';`,
    `export const count: number = 'three';`,
    `abstract class Gateway {}`,
    `@PerRequest() export class Billing { constructor(readonly gateway: Gateway) {} }`,
    `@PerRequest() export class Shop { constructor(readonly billing: Billing) {} }`,
    `@Singleton() export class Cache { constructor(readonly context: RequestContext) {} }`,
  ),
  'src/controllers/drafts-controller.ts': lines(
    `import { ARDataBind, Controller, Get, Layout, Mailer, PerRequest, Post as OnPost } from 'railkeep';`,
    `import { Post } from '../models/post.js';`,
    `import { Tag } from '../models/tag.js';`,
    `@PerRequest() export class DraftsController extends Controller {`,
    `  constructor(private readonly mailer: Mailer) { super(); }`,
    `  @Get() show() { return { post: Post.build(), posts: Post.findAll(), tag: Tag.build() }; }`,
    `  @Get() edit() { return { post: Post.build(), authors: ['Ada'] }; }`,
    `  @OnPost() update() { return this.render('edit', { post: Post.build() }); }`,
    `  @Get() viewless() { return { count: 1 }; }`,
    `  @Get() misnamed() { return this.render('shwo'); }`,
    `  @Get() framed() { return this.render('plain', undefined, { layout: 'wide' }); }`,
    `  @Get() @Layout('narrow') plain() {}`,
    `  @OnPost() create(@ARDataBind('post', { allow: ['titel'] }) post: Post) { return this.json(post); }`,
    `  @OnPost() copy(@ARDataBind('post', { allow: ['author.nmae'] }) post: Post) { return this.json(post); }`,
    `  @Get() away() { return this.redirect(this.urlFor('drafts.edti')); }`,
    `  @Get() admin() { return this.render('plain', { user: Post.build() }, { layout: 'admin' }); }`,
    `  async tell() { await this.mailer.send('draft', { data: { post: Post.build() } }); }`,
    `  async shout() { await this.mailer.send('nothing', {}); }`,
    `}`,
  ),
  'views/drafts/show.eta': lines(
    `<h1>🙂 <%= it.post.title %></h1>`,
    `<p>🙂 <%= it.post.titel %></p>`,
    `<%= it.psot.title %>`,
    `<%= post.title %>`,
    `<% for (const each of it.posts) {} %>`,
    `<%= it.tag.note.length %>`,
    `<%= money.badge(it.post.title) %>`,
    `<%= money.bagde(1) %>`,
    `<%= formatMoney(1) %>`,
    `<%= form.field('post.titel') %>`,
    `<%= form.field('post.author.nmae') %>`,
    `<%= urlFor('posts.shwo', it.post) %>`,
    `<%= urlFor('posts.show') %>`,
    `<%= partial('nowhere') %>`,
    `<%= component('nowhere') %>`,
    `<%= component('teaser', { post: it.post, limt: 3 }) %>`,
    `<%= component('teaser') %>`,
    `<%= component('teaser', { post: it.tag }) %>`,
    `<%= component('pagination', { page: 1, arond: 2 }) %>`,
    `<%= component('card', { title: 'x' }, { itme: 'x' }) %>`,
    `<%= partial('/posts/byline', { writer: 7 }) %>`,
    `<%= partial('/posts/byline') %>`,
    `<%= partial('line', { draft: it.post }) %><%= partialEach('each-post', it.posts) %>`,
    `<% if (it.post.id) { %><%= it.post.hidden %><% } %>`,
    `<%= urlFor('drafts.create') %><%= component('badge') %>`,
    `<% component('grid', { items: it.posts }, { item: ({ item }) => { %><%= item.titel %><% } }) %>`,
  ).replaceAll('\n', '\r\n'),
  'views/drafts/line.eta': `\n<%= it.draft.titel %>`,
  'views/drafts/each-post.eta': `<%= it.eachPost.titel %>`,
  'views/drafts/edit.eta': `<%= it.authors.join() %>`,
  'views/drafts/plain.eta': `Plain`,
  'views/drafts/broken.eta': `\n<% if (true { %>`,
  'views/drafts/declared.eta': `<% /** @param {Post} draft */ %>\n<%= it.draft.titel %>\n<% /** @param {Psot} other */ %>`,
  'views/mail/draft.text.eta': `<%= it.post.titel %>`,
  'layouts/admin.eta': `<%= it.user.name %><%= content() %>`,
  'rescues/not-found.eta': `<%= it.error.staus %>`,
  'components/badge.ts': `
    import { ViewComponent } from 'railkeep';
    export class Badge extends ViewComponent { data() { return { total: 1 }; } }`,
  'components/badge.eta': `<%= it.totla %>`,
};
