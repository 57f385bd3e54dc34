import { ComponentParam, Singleton, ViewComponent } from 'railkeep';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { failureOf, render, startPage } from '../support/web-views.js';

const component = (type: any, source: string, more = {}) => ({
  classes: [{ type, file: 'components/it.ts' }],
  files: { 'components/it.eta': source, ...more },
});

describe('a component’s parameters', () => {
  class Badge extends ViewComponent {
    @ComponentParam('string') label!: string;
    @ComponentParam('integer') count = 1;
    @ComponentParam(Date, { required: false }) since?: Date;

    data() {
      return { double: this.count * 2 };
    }
  }
  const options = component(
    Badge,
    '<%= it.label %> <%= it.count %> <%= it.double %> <%= it.since?.getTime() %>',
  );
  const use = (parameters: string) => `<%= component('it', { ${parameters} }) %>`;

  it('are set on it and seen by its template, with defaults, and text converted', async () => {
    const view = `${use("label: 'a', count: '4', since: new Date(5)")}|${use("label: 'b', count: null")}`;
    expect(await render(view, {}, options)).toBe('a 4 8 5|b 1 2 ');
  });

  it.each([
    ['', 'needs "label"'],
    ["label: 'a', cuont: 1", 'has no parameter "cuont". Did you mean "count"?'],
    ["label: 'a', count: 'many'", 'The parameter "count" of the component "it" must be'],
    ["label: 'a', since: 5", 'must be an instance of Date'],
  ])('{ %s } is an error at the caller’s line', async (parameters, expected) => {
    expect(await failureOf(`\n${use(parameters)}`, {}, options)).toMatchObject({
      file: 'views/pages/index.eta',
      line: 2,
      problem: expect.stringContaining(expected),
    });
  });

  it('cannot be on a shared instance', async () => {
    @Singleton()
    class Shared extends Badge {}
    await expect(startPage('', {}, component(Shared, ''))).rejects.toThrow('Make it @Transient()');
  });
});

describe('a component’s body and sections', () => {
  const files = {
    'components/card.eta': '(<%= section() ?? "none" %>)',
    'components/list.eta':
      "<% for (const n of it.numbers) { %><%= section('item', { n }) %><% } %><%= section('end') %><%= hasSection('empty') %>",
    'components/framed.eta': "<%= partial('frame') %>",
    'components/frame.eta': '{<%= section() %>}',
  };

  it.each([
    ["<% component('card', {}, () => { %><b><%= it.a %></b><% }) %>", '(<b>&lt;</b>)'],
    ["<%= component('card', {}, () => { %>x<% }) %>", '(x)'],
    ["<%= component('card') %><%= component('card', {}, it.a) %>", '(none)(&lt;)'],
    ["a<% component('card', {}, async () => { %><%= await it.later %><% }) %>b", 'a(L)b'],
    [
      "<% component('card', {}, () => { %>1<% component('card', {}, () => { %><%= it.later %><% }) %>2<% }) %>",
      '(1(L)2)',
    ],
    ["<% component('framed', {}, () => { %>x<% }) %>", '{x}'],
    [
      "<% component('list', { numbers: [1, 2] }, { item: async ({ n }) => { %><%= n + await it.later %>,<% }, end: '.' }) %>",
      '1L,2L,.false',
    ],
  ])('%s prints %s', async (view, expected) => {
    expect(await render(view, { a: '<', later: Promise.resolve('L') }, { files })).toBe(expected);
  });

  it.each(['', 'async'])('fail at their own line, in the caller’s file (%s)', async (kind) => {
    const view = `<% component('card', {}, ${kind} () => { %>\n\n<%= it.nope %>\n<% }) %>`;
    expect(await failureOf(view, {}, { files })).toMatchObject({ file: 'views/pages/index.eta', line: 3 });
  });

  it('must be ones that the component prints', async () => {
    const { problem } = await failureOf(
      "<%= component('list', { numbers: [] }, { iten: 'x' }) %>",
      {},
      { files },
    );
    expect(problem).toBe(`components/list.eta never prints section('iten'). Did you mean "item"?`);
  });
});

describe('a component with a cache key', () => {
  function counter(source: string) {
    let runs = 0;
    class Counter extends ViewComponent<{ key?: string }> {
      override cacheSeconds = 10;
      override cacheKey({ key }: { key?: string }) {
        return key;
      }

      async data() {
        return { run: ++runs };
      }
    }
    return component(Counter, source, {
      'layouts/default.eta': '<%= content() %><%= content("head") %>',
      'locales/de.json': '{}',
    });
  }
  const view =
    "<%= component('it', { key: 'a' }) %><%= component('it', { key: 'b' }) %><%= component('it') %>";

  it('is run once for each key and locale until its time is up, and fills its blocks every time', async () => {
    const options = counter('<%= it.run %><% block("head", "h") %>');
    const { render, visitor } = await startPage(view, {}, { ...options, mode: 'production' });
    expect([await render(), await render()]).toEqual(['123hhh', '124hhh']);
    expect(await visitor.read('/pages', { 'accept-language': 'de' })).toBe('567hhh');
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 11_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect(await render()).toBe('8910hhh');
  });

  it('is always run outside production', async () => {
    const { render } = await startPage(view, {}, counter('<%= it.run %>'));
    expect([await render(), await render()]).toEqual(['123', '456']);
  });

  it.each(['<%= csrfToken() %>', '<% block("head", cspNonce()) %>'])('may not hold %s', async (source) => {
    expect((await failureOf(view, {}, counter(source))).problem).toContain(
      "holds this visitor's CSRF token or script nonce",
    );
  });
});

describe('a partial over a collection', () => {
  const files = {
    'views/pages/to-do.eta': '<%= it.index %><%= it.toDo %><%= it.mark %>',
    'views/shared/x.eta': '<%= await it.item %>',
  };

  it.each([
    ["partialEach('to-do', ['a', '<'])", '0a;1&lt;;'],
    ["partialEach('to-do', Promise.resolve(new Set('ab')), { mark: '!' })", '0a!1b!'],
    ["partialEach('/shared/x', [1, 2], { as: 'item' })", '12'],
    ["partialEach('to-do', [])", ''],
    ["partialEach('to-do', Promise.resolve([]), { empty: 'None' })", 'None'],
  ])('%s prints %s', async (code, expected) => {
    expect(await render(`<%= ${code} %>`, { mark: ';' }, { files })).toBe(expected);
  });

  it('takes a long list that waits at every item', async () => {
    const list = Array.from({ length: 20_000 }, () => 1);
    expect(
      await render("<%= partialEach('/shared/x', it.list, { as: 'item' }) %>", { list }, { files }),
    ).toHaveLength(20_000);
  });
});
