import { Inject } from '../../container/decorators.js';
import { humanize } from '../../support/naming.js';
import { html, type SafeHtml } from '../../support/safe-html.js';
import { suggest } from '../../support/suggest.js';
import { ComponentParam } from '../../views/component-param.js';
import { ComponentError } from '../../views/errors.js';
import { ViewComponent } from '../../views/view-component.js';
import type { BuiltInComponent } from '../../views/view-engine.js';
import { urlWith } from '../helpers/url-helpers.js';
import { RequestContext } from '../request-context.js';

type Column = string | { name: string; label?: string };

class Grid extends ViewComponent {
  @ComponentParam() items!: Iterable<object> | PromiseLike<Iterable<object>>;
  @ComponentParam(Array) columns: Column[] = [];
  @ComponentParam(Array) sortable: string[] = [];
  @ComponentParam('string', { required: false }) sort?: string;
  @ComponentParam('enum', { values: ['asc', 'desc'], required: false }) direction?: string;
  @ComponentParam('string', { required: false }) caption?: string;
  readonly #context: RequestContext;

  constructor(@Inject(RequestContext) context: RequestContext) {
    super();
    this.#context = context;
  }

  async data(): Promise<object> {
    const items = await this.items;
    if (typeof items?.[Symbol.iterator] !== 'function') {
      throw new ComponentError('The grid\'s "items" must be a list. For a page of records, pass page.items.');
    }
    return {
      items: [...items],
      columns: this.columns.map((column) => (typeof column === 'string' ? { name: column } : column)),
      heading: (name: string, label?: unknown) => this.#heading(name, label ?? humanize(name)),
      valueOf,
    };
  }

  #heading(name: string, label: unknown): SafeHtml {
    if (!this.sortable.includes(name)) return html`<th scope="col">${label}</th>`;
    const { request } = this.#context;
    const isSorted = (this.sort ?? request.query.sort) === name;
    const ascends = isSorted && (this.direction ?? request.query.direction) !== 'desc';
    const url = urlWith(request, { sort: name, direction: ascends ? 'desc' : 'asc', page: null });
    if (!isSorted) return html`<th scope="col"><a href="${url}">${label}</a></th>`;
    const [order, arrow] = ascends ? ['ascending', '▲'] : ['descending', '▼'];
    const link = html`<a href="${url}">${label}&nbsp;<span aria-hidden="true">${arrow}</span></a>`;
    return html`<th scope="col" aria-sort="${order}">${link}</th>`;
  }
}

function valueOf(item: object, name: string): unknown {
  if (name in item) return (item as Record<string, unknown>)[name];
  throw new ComponentError(`The grid's items have no "${name}".${suggest(name, Object.keys(item))}`);
}

export const grid: BuiltInComponent = {
  type: Grid,
  source: `\
<% if (it.items.length === 0) { %>
<%= section('empty') %>
<% if (!hasSection('empty')) { %>
<p class="grid-empty"><%= t('There is nothing here yet.') %></p>
<% } %>
<% } else { %>
<table class="grid">
<% if (it.caption) { %>
  <caption><%= it.caption %></caption>
<% } %>
<% if (hasSection('header') || it.columns.length > 0) { %>
  <thead>
    <tr><%= section('header', { heading: it.heading }) ?? it.columns.map(({ name, label }) => it.heading(name, label)) %></tr>
  </thead>
<% } %>
  <tbody>
<% for (const [index, item] of it.items.entries()) { %>
<% if (hasSection('item')) { %>
    <tr><%= section('item', { item, index }) %></tr>
<% } else { %>
    <tr><% for (const { name } of it.columns) { const value = it.valueOf(item, name) %><td><%= value instanceof Date ? formatDateTime(value) : value %></td><% } %></tr>
<% } %>
<% } %>
  </tbody>
</table>
<% } %>
`,
};
