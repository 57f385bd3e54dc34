import { humanize } from '../support/naming.js';
import { html } from '../support/safe-html.js';
import { friendlyNameOf } from '../validation/friendly-name.js';
import { type Attribute, type ModelDescription, sortPathOf, sortPathsOf } from './describe-model.js';
import { lines, quote, quoteAll } from './print-code.js';
import { printValue } from './print-value.js';

/** The templates of a model's pages, by name. The generator writes these, and `@Scaffold` keeps them in memory. */
export function printViews(model: ModelDescription, controller: string): Record<string, string> {
  const printer = new ViewPrinter(model, controller);
  const views = {
    index: printer.index(),
    show: printer.show(),
    new: printer.new(),
    edit: printer.edit(),
    'confirm-delete': printer.confirmDelete(),
    fields: lines(printer.fields('always')),
  };
  return Object.fromEntries(Object.entries(views).map(([name, source]) => [name, `${source}\n`]));
}

class ViewPrinter {
  readonly #model: ModelDescription;
  readonly #controller: string;
  readonly #record: string;

  constructor(model: ModelDescription, controller: string) {
    this.#model = model;
    this.#controller = controller;
    this.#record = `it.${model.one}`;
  }

  index(): string {
    const { type, many, noun, nouns, naming, listed, isSearchable } = this.#model;
    const heading = (path: string, label: string): string => {
      const given = label === humanize(path) ? '' : `, ${quote(label)}`;
      return `      <%= heading(${quote(path)}${given}) %>`;
    };
    return lines(
      `<% block('title', ${quote(humanize(nouns))}) %>`,
      '<div class="heading">',
      `  <h1>${humanize(nouns)}</h1>`,
      `  <a class="button" href="<%= ${this.#url('new')} %>">New ${noun}</a>`,
      '</div>',
      '',
      isSearchable && [
        `<%= form.open({ action: ${this.#url('index')}, method: 'get', class: 'search', role: 'search' }) %>`,
        `  <input type="search" name="q" value="<%= it.search %>" aria-label="Search ${nouns}">`,
        '  <input type="hidden" name="sort" value="<%= it.sort %>">',
        '  <input type="hidden" name="direction" value="<%= it.direction %>">',
        "  <%= form.submit('Search', { class: 'button-secondary' }) %>",
        '<%= form.close() %>',
        '',
      ],
      `<% if (it.${many}.total > 0) { %>`,
      "  <% component('grid', {",
      `    items: it.${many}.items,`,
      `    sortable: ${quoteAll(sortPathsOf(this.#model))},`,
      '    sort: it.sort,',
      '    direction: it.direction,',
      '  }, {',
      '    header: ({ heading }) => { %>',
      heading(naming, friendlyNameOf(type, naming)),
      listed.map((each) => heading(sortPathOf(each), each.label)),
      '    <% },',
      '    item: ({ item }) => { %>',
      `      <td><a href="<%= ${this.#url('show', 'item')} %>"><%= ${this.#name('item')} %></a></td>`,
      listed.map((each) => `      <td><%= ${printValue('item', each)} %></td>`),
      '    <% },',
      '  }) %>',
      `  <%= component('pagination', { page: it.${many} }) %>`,
      isSearchable && [
        '<% } else if (it.search) { %>',
        `  <p class="empty">Nothing matches “<%= it.search %>”. <a href="<%= ${this.#url('index')} %>">Show all</a></p>`,
      ],
      '<% } else { %>',
      `  <p class="empty">There are no ${nouns} yet.</p>`,
      '<% } %>',
    );
  }

  show(): string {
    const { nouns, naming, attributes } = this.#model;
    const record = this.#record;
    const detail = (attribute: Attribute): string[] => [
      `  <dt>${String(html`${attribute.label}`)}</dt>`,
      `  <dd${attribute.column?.typeName === 'json' ? ' class="json"' : ''}><%= ${printValue(record, attribute)} %></dd>`,
    ];
    return lines(
      `<% block('title', ${this.#name(record)}) %>`,
      `<p class="back"><a href="<%= ${this.#url('index')} %>">All ${nouns}</a></p>`,
      '<div class="heading">',
      `  <h1><%= ${this.#name(record)} %></h1>`,
      '  <div class="actions">',
      `    <a class="button" href="<%= ${this.#url('edit', record)} %>">Edit</a>`,
      `    <a class="button button-secondary" href="<%= ${this.#url('confirmDelete', record)} %>">Delete</a>`,
      '  </div>',
      '</div>',
      '',
      '<dl class="details">',
      attributes.filter(({ shown, path }) => shown && path !== naming).flatMap(detail),
      '</dl>',
    );
  }

  new(): string {
    const options = `action: ${this.#url('create')}`;
    return this.#form(`New ${this.#model.noun}`, options, this.#url('index'), this.fields('whenNew'));
  }

  edit(): string {
    const options = `action: ${this.#url('update', this.#record)}, method: 'patch'`;
    return this.#form(`Edit ${this.#model.noun}`, options, this.#url('show', this.#record), []);
  }

  confirmDelete(): string {
    const record = this.#record;
    const title = `Delete ${this.#model.noun}`;
    return lines(
      `<% block('title', ${quote(title)}) %>`,
      `<h1>${title}</h1>`,
      `<p class="lead">Delete “<%= ${this.#name(record)} %>”? This cannot be undone.</p>`,
      '',
      `<%= form.open({ action: ${this.#url('destroy', record)}, method: 'delete' }) %>`,
      this.#actions("'Delete', { class: 'button-danger' }", this.#url('show', record)),
    );
  }

  fields(edited: Attribute['edited']): string[] {
    return this.#model.attributes
      .filter((attribute) => attribute.edited === edited)
      .map(({ path, label, target }) => {
        const options = target ? [`text: ${quote(target.naming)}`] : [];
        if (path.includes('.')) options.push(`label: ${quote(label)}`);
        const given = options.length > 0 ? `, { ${options.join(', ')} }` : '';
        return `<%= form.field('${this.#model.one}.${path}'${given}) %>`;
      });
  }

  #form(title: string, options: string, back: string, ownFields: readonly string[]): string {
    const { one, attributes } = this.#model;
    const hasFiles = attributes.some(({ column }) => column?.typeName === 'binary');
    return lines(
      `<% block('title', ${quote(title)}) %>`,
      `<h1>${title}</h1>`,
      '',
      `<%= form.open({ ${options}${hasFiles ? ', multipart: true' : ''} }) %>`,
      `  <%= form.errors('${one}') %>`,
      ownFields.map((field) => `  ${field}`),
      "  <%= partial('fields') %>",
      this.#actions("'Save'", back),
    );
  }

  #actions(button: string, back: string): string[] {
    return [
      '  <div class="actions">',
      `    <%= form.submit(${button}) %>`,
      `    <a href="<%= ${back} %>">Cancel</a>`,
      '  </div>',
      '<%= form.close() %>',
    ];
  }

  #url(action: string, record?: string): string {
    const name = quote(`${this.#controller}.${action}`);
    if (record === undefined) return `urlFor(${name})`;
    const { key } = this.#model;
    return key === 'id' ? `urlFor(${name}, ${record})` : `urlFor(${name}, { id: ${record}.${key} })`;
  }

  #name(record: string): string {
    const { naming, noun, attributes } = this.#model;
    const isText = attributes.some(({ path, column }) => path === naming && column?.typeName === 'string');
    return isText ? `${record}.${naming}` : `\`${humanize(noun)} \${${record}.${naming}}\``;
  }
}
