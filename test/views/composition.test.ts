import { PerRequest, RequestContext, Singleton, Transient, ViewComponent } from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { render, startPage } from '../support/web-views.js';

describe('layouts', () => {
  const layout = (source: string) => ({ files: { 'layouts/default.eta': source } });

  it('wrap the view, and see its data and what it put in the bag', async () => {
    const files = layout('<%= it.title %>:<%= it.a %>:<%= content() %>');
    expect(await render('<% bag.title = "T" %><b>', { a: 1 }, files)).toBe('T:1:<b>');
  });

  it('print the blocks that the view and its partials filled, in order', async () => {
    const files = {
      'layouts/default.eta': '<%= content("head") %>|<%= content("side") ?? "none" %>|<%= content() %>',
      'views/pages/more.eta': '<% block("head", "<text>") %>',
    };
    const view = [
      'a<% block("head", async () => { %><i><%= await it.one %></i><% }) %>',
      '<% block("head", () => { %><%= it.one %><% }) %>',
      'b<%= partial("more") %>',
    ].join('');
    expect(await render(view, { one: Promise.resolve(1) }, { files })).toBe('<i>1</i>1&lt;text&gt;|none|ab');
  });
});

describe('partials', () => {
  const files = {
    'views/pages/row.eta': '(<%= it.a %><%= it.b %>)',
    'views/shared/outer.eta': '<%= partial("inner") %>',
    'views/shared/inner.eta': '<%= await it.a %>',
  };

  it('see the parent’s data and their parameters, which win and do not leak back', async () => {
    const view = '<%= partial("row", { b: 3 }) %><%= partial("row") %>';
    expect(await render(view, { a: 1, b: 2 }, { files })).toBe('(13)(12)');
  });

  it('are found beside the including template, or from views/, and may await without their caller doing so', async () => {
    expect(await render('[<%= partial("/shared/outer") %>]', { a: Promise.resolve(1) }, { files })).toBe(
      '[1]',
    );
  });

  it('can be mapped over a list', async () => {
    const view = '<%= [1, 2].map((a) => partial("/shared/inner", { a })) %>';
    expect(await render(view, {}, { files })).toBe('12');
  });
});

describe('components', () => {
  it('can be only a template, which sees its parameters and the bag but not the parent’s data', async () => {
    const files = { 'components/badge.eta': '<%= it.label %> <%= it.shared %> <%= it.parent ?? "-" %>' };
    const view = '<% bag.shared = "s" %><%= component("badge", { label: "new" }) %>';
    expect(await render(view, { parent: 1 }, { files })).toBe('new s -');
  });

  it('get a new instance of their class for each use, with dependencies and parameters', async () => {
    @Transient()
    class Menu extends ViewComponent<{ label: string }> {
      uses = 0;
      constructor(readonly context: RequestContext) {
        super();
      }
      async data({ label }) {
        return { text: `${label.toUpperCase()} ${this.context.request.url} ${++this.uses}` };
      }
    }
    const options = {
      classes: [{ type: Menu, file: 'components/admin/menu.ts' }],
      files: { 'components/admin/menu.eta': '[<%= it.label %> <%= it.text %>]' },
    };
    const view =
      '<%= component("admin/menu", { label: "a" }) %><%= component("admin/menu", { label: "b" }) %>';
    expect(await render(view, {}, options)).toBe('[a A /pages 1][b B /pages 1]');
  });

  describe('at boot', () => {
    class Menu extends ViewComponent {
      constructor(readonly context: RequestContext) {
        super();
      }
      data() {}
    }
    const classes = [{ type: Menu, file: 'components/menu.ts' }];

    it('need their template', async () => {
      await expect(startPage('', {}, { classes })).rejects.toThrow('Create components/menu.eta');
    });

    it('must extend ViewComponent', async () => {
      const options = {
        classes: [{ type: class Badge {}, file: 'components/badge.ts' }],
        files: { 'components/badge.eta': '' },
      };
      await expect(startPage('', {}, options)).rejects.toThrow('class Badge extends ViewComponent');
    });

    it('are told which decorator a constructor needs', async () => {
      await expect(startPage('', {}, { classes, files: { 'components/menu.eta': '' } })).rejects.toThrow(
        'write @Transient() above "class Menu"',
      );
    });
  });
});

describe('helpers', () => {
  const inHelpers = (...types) => ({ classes: types.map((type) => ({ type, file: 'src/helpers/all.ts' })) });

  it('are named after their class, come from the container, and last for one request', async () => {
    @Singleton()
    class Currency {
      sign = '€';
    }
    @PerRequest()
    class MoneyFormatHelper {
      uses = 0;
      constructor(readonly currency: Currency) {}
      show = (amount) => `${this.currency.sign}${amount}#${++this.uses}`;
    }
    const files = { 'layouts/default.eta': '<%= content() %> <%= moneyFormat.show(2) %>' };
    const page = await startPage(
      '<%= moneyFormat.show(1) %>',
      {},
      { ...inHelpers(MoneyFormatHelper), files },
    );
    expect([await page.render(), await page.render()]).toEqual(['€1#1 €2#2', '€1#1 €2#2']);
  });

  it('are looked for under the configured source folder', async () => {
    class Dates {
      today = 'Monday';
    }
    const options = { source: 'demo', classes: [{ type: Dates, file: 'demo/helpers/dates.ts' }] };
    expect(await render('<%= dates.today %>', {}, options)).toBe('Monday');
  });

  it('are not made for a template that does not mention them', async () => {
    const form = vi.fn();
    expect(await render('<form><%= it.form %>', { form: 1 }, { helpers: { form } })).toBe('<form>1');
    expect(form).not.toHaveBeenCalled();
  });

  it('if built in, reach the data of the template that uses them, and the request', async () => {
    const form = ({ data, context }) => `${data.a}${data.missing ?? ''}${context.request.url}`;
    const options = { helpers: { form }, files: { 'views/pages/row.eta': '<%= form %>' } };
    expect(await render('<%= form %> <%= partial("row", { a: 2 }) %>', { a: 1 }, options)).toBe(
      '1/pages 2/pages',
    );
  });

  it('of the application replace a built-in one of the same name', async () => {
    class FormHelper {
      whose = 'mine';
    }
    expect(
      await render('<%= form.whose %>', {}, { ...inHelpers(FormHelper), helpers: { form: () => ({}) } }),
    ).toBe('mine');
  });

  it.each([
    ['a core helper’s name', [class PartialHelper {}], 'Rename the class'],
    ['a reserved word', [class ClassHelper {}], 'Rename the class'],
    ['another helper’s name', [class Dates {}, class DatesHelper {}], 'would both be the helper "dates"'],
  ])('cannot take %s', async (_, types, text) => {
    await expect(startPage('', {}, inHelpers(...types))).rejects.toThrow(text);
  });
});
