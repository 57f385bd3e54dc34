import { BLOG, type Files } from '../support/app-folder.js';

/** An application that is right, though much of it would mislead a simpler check. */
export const SOUND: Files = {
  ...BLOG,
  'src/helpers/money-helper.ts': `
    export class MoneyHelper { badge(amount: number) { return amount + ' €'; } }`,
  'src/services/clock.ts': `
    import { Singleton } from 'railkeep';
    @Singleton() export class Clock { constructor() { throw new Error('The check made a service'); } }`,
  'src/controllers/base.ts': `
    import { Controller, type FilterContext } from 'railkeep';
    export class Greet { perform(context: FilterContext) { context.bag.greeting = 'Hello'; } }
    export abstract class Listing<T> extends Controller {
      protected list(items: T[]) { return this.render('list', { items }); }
    }`,
  'src/controllers/posts-controller.ts': `
    import { ARFetch, Filter, Get, Mailer, Param, PerRequest } from 'railkeep';
    import { Post } from '../models/post.js';
    import { Greet, Listing } from './base.js';
    interface Style { class: string }
    @PerRequest() @Filter(Greet)
    export class PostsController extends Listing<Post> {
      constructor(private readonly mailer: Mailer) { super(); }
      @Get() async index() { return this.list(await Post.findAll()); }
      @Get(':id') show(@ARFetch('id') post: Post) {
        return this.respondTo({ html: () => ({ post, related: [post] }), json: () => this.json(post) });
      }
      @Get() fresh() { return this.render('form', { mode: 'new', filter: {} }); }
      @Get(':id/edit') edit(@ARFetch('id') post: Post) { return this.render('form', { mode: 'edit', post, filter: {} }); }
      @Get() form() { return this.redirect(this.urlFor('posts.fresh')); }
      @Get() loose(@Param('json') json: string) { return JSON.parse(json); }
      @Get() spread() { const more: Record<string, unknown> = {}; return { ...more, count: 1 }; }
      @Get() chosen(@Param('view') view: string) { return this.render(view); }
      @Get() none() { return this.render('table', { rows: [], style: {} as Style }); }
      @Get(':id/table') table(@ARFetch('id') post: Post) {
        return this.notModified({ etag: 1 }) ?? { rows: [post], unit: 'kg', style: {} as Style };
      }
      @Get() gone() { throw new Error('Gone'); }
      @Get(':id/mail') async mail(@ARFetch('id') post: Post) {
        await this.mailer.send('published', { to: 'reader@example.com', data: { post } });
        return this.empty();
      }
    }`,
  'src/controllers/writers-controller.ts': `
    import { Controller, Scaffold } from 'railkeep';
    import { Author } from '../models/author.js';
    @Scaffold(Author)
    export class WritersController extends Controller {
      new() { return { author: Author.build() }; }
    }`,
  'views/writers/edit.eta': `<%= it.author.name %><%= urlFor('writers.index') %>`,
  'views/posts/list.eta': `<% for (const item of it.items) { %><%= item.title %><% } %>`,
  'views/posts/show.eta': `<% block('title', it.post.title) %>
    <h1>🙂 <%= it.greeting %> <%= (await it.post.author).name %> <%= money.badge(it.post.id) %></h1>
    <% if (it?.notice) { %><%= it.notice.text %><% } %><%= it.subtitle ?? '' %>
    <% const counts = { all: 0 }; counts.mine = 1; let style = 'long'; const seen = []; seen.push(1) %>
    <%= counts.mine %> <%= formatDate(new Date(), style) %> <%= it.post['ofASubclass'] %>
    <%= it.related.find((each) => each.id === 1).title %>
    <%= partialEach('row', it.related, { as: 'entry' }) %>
    <%= partial('byline', { writer: await it.post.author }) %>
    <%= partial('tree', { node: { children: [] } }) %>
    <%= component('teaser', { post: it.post, limit: '3' }) %>
    <% component('card', { title: 'More' }, { item: ({ item }) => { %><%= item.anything %><% } }) %>
    <a href="<%= urlFor('posts.edit', it.post) %>"><%= urlFor('posts.show', { id: 1 }) %><%= urlFor('/about') %></a>`,
  'views/posts/row.eta': `<% /** @param {string} word */ const shout = (word) => word + '!' %>
    <%= it.index + 1 %> <%= it.entry.title %> <%= it.post.title %>`,
  'views/posts/byline.eta': `<% /** @param {Author} writer
    @param {string} [role] */ %><%= it.writer.name %><%= it.role ?? '' %>`,
  'views/posts/tree.eta': `<% for (const node of it.node.children) { %><%= partial('tree', { node }) %><% } %>`,
  'views/posts/form.eta': `<%= form.text('filter.anything') %>
    <% if (it.mode === 'edit') { %><%= it.post.title %><%= partial('fields') %><% } %>`,
  'views/posts/fields.eta': `<%= form.errors('post') %><%= form.field('post.title') %>
    <%= form.field('post.author.name') %><%= form.field('post.author.posts[0].title') %>`,
  'views/posts/table.eta': `<table<%= attributes(it.style) %>>
    <% component('grid', { items: it.rows, columns: ['id'] }, {
      header: ({ heading }) => { %><%= heading('id') %><% }, empty: 'None',
      item: async ({ item, index }) => { %><%= index + 1 %><%= (await item.author).name %><% },
    }) %><%= component('grid', { items: JSON.parse('[]') }, { item: 'Text' }) %>
    <% function cell(text, span) { return text + (span ?? '') } %>
    <% let last = null; it.rows.forEach((row) => { last = row }) %><%= last.title %>
    <% for (const row of it.rows) { %><%= cell(row.title) %><%= it.unit %><% } %>`,
  'views/posts/loose.eta': `<%= it.anything.at.all %>`,
  'views/posts/spread.eta': `<%= it.count.toFixed() %><%= it.extra %>`,
  'views/posts/unreached.eta': `<%= it.whatever.it.likes %><% const component = (name) => name %><%= component('x') %>`,
  'views/mail/published.eta': `<% bag.subject = it.post.title %>`,
  'components/card.eta': `<%= it.title.toUpperCase() %><%= section('item', { item: 1 }) %>`,
  'components/teaser.ts': `
    import { ComponentParam, ViewComponent } from 'railkeep';
    import { Post } from '../src/models/post.js';
    export class Teaser extends ViewComponent {
      @ComponentParam(Post) post!: Post;
      @ComponentParam('integer') limit = 5;
      async data() { return { writer: await this.post.author }; }
    }`,
  'components/teaser.eta': `<%= it.post.title %><%= it.limit.toFixed() %><%= it.writer.name %>`,
};
