import { describe, expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';
import { failureOf, render, startPage } from '../support/web-views.js';

const words = (markup: string) =>
  markup
    .replace(/<[^>]+>|&nbsp;/g, ' ')
    .trim()
    .replace(/\s+/g, ' ');

describe('the pagination', () => {
  const view = "<%= component('pagination', { page: it.page }) %>";

  it.each([
    [1, 0, ''],
    [1, 1, ''],
    [1, 3, '1 2 3 Next'],
    [5, 20, 'Previous 1 2 3 4 5 6 7 … 20 Next'],
    [10, 20, 'Previous 1 … 8 9 10 11 12 … 20 Next'],
    [20, 20, 'Previous 1 … 18 19 20'],
    [99, 2, 'Previous 1 2'],
  ])('on page %i of %i shows "%s"', async (page, pages, expected) => {
    expect(words(await render(view, { page: { page, pages } }))).toBe(expected);
  });

  it('keeps the rest of the query, and marks the current page', async () => {
    const { visitor } = await startPage(view, { page: { page: 2, pages: 3 } }, { mode: 'production' });
    const markup = await visitor.read('/pages?q=%22x&page=2');
    expect(markup).toContain('<a href="/pages?q=%22x" rel="prev">');
    expect(markup).toContain('<a href="/pages?q=%22x&amp;page=3">3</a>');
    expect(markup).toContain('<strong aria-current="page">2</strong>');
  });

  it('says what it needs', async () => {
    expect((await failureOf(view, { page: 2 })).message).toContain('what paginate() gave');
  });

  it('gives way to the application’s own', async () => {
    const files = { 'components/pagination.eta': 'mine <%= it.n %>' };
    expect(await render("<%= component('pagination', { n: 1 }) %>", {}, { files })).toBe('mine 1');
  });
});

describe('the flash component', () => {
  it('shows each message once, as text, with a role for screen readers', async () => {
    const { visitor } = await startAction(
      (c) => {
        if ('show' in c.request.query) return undefined;
        c.flash.set('message', '<Saved>');
        c.flash.set('error', ['a', 'b']);
        c.flash.set('draft', 'not a message');
        return c.redirect('/act?show');
      },
      { files: { 'views/act/index.eta': "<%= component('flash') %>" } },
    );
    await visitor.get('/act');
    expect((await visitor.read('/act?show')).trim().split('\n')).toEqual([
      '<p class="flash flash-error" role="alert">a</p>',
      '<p class="flash flash-error" role="alert">b</p>',
      '<p class="flash flash-message" role="status">&lt;Saved&gt;</p>',
    ]);
    expect(await visitor.read('/act?show')).toBe('');
  });
});

describe('the grid', () => {
  const items = [
    { title: '<A>', unitPrice: 1 },
    { title: 'B', unitPrice: null },
  ];
  const grid = (rest: string) => `<% component('grid', { items: it.items, sortable: ['title'], ${rest}) %>`;
  const simple = grid("columns: ['title', 'unitPrice'] }");

  it('shows columns, with links that sort and go back to the first page', async () => {
    const { visitor } = await startPage(simple, { items });
    const unsorted = await visitor.read('/pages?q=x&page=3');
    expect(words(unsorted)).toBe('Title Unit price &lt;A&gt; 1 B');
    expect(unsorted).toContain('<th scope="col"><a href="/pages?q=x&amp;sort=title&amp;direction=asc">');
    expect(await visitor.read('/pages?sort=title')).toContain(
      'aria-sort="ascending"><a href="/pages?sort=title&amp;direction=desc">',
    );
    expect(await visitor.read('/pages?sort=title&direction=desc')).toContain('aria-sort="descending"');
  });

  it('takes header, item and empty sections', async () => {
    const view = grid(`}, {
      header: ({ heading }) => { %><%= heading('title', 'Name') %><th>#</th><% },
      item: ({ item, index }) => { %><td><%= item.title %></td><td><%= index %></td><% },
      empty: () => { %>No links<% },
    }`);
    expect(words(await render(view, { items: Promise.resolve(items) }))).toBe('Name # &lt;A&gt; 0 B 1');
    expect(words(await render(view, { items: [] }))).toBe('No links');
    expect(words(await render(simple, { items: [] }))).toBe('There is nothing here yet.');
  });

  it('names a column that its items lack', async () => {
    expect((await failureOf(grid("columns: ['titel'] }"), { items })).message).toContain(
      'Did you mean "title"?',
    );
  });
});
