import fc from 'fast-check';
import { html } from 'railkeep';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { compileTemplate } from '../../src/views/compiler/compile-template.js';
import { Output } from '../../src/views/output.js';
import { failureOf, render, startPage } from '../support/web-views.js';

// oxlint-disable-next-line unicorn/no-thenable -- a relation is a thenable and not a promise
const relation = (value) => ({ then: (resolve) => resolve(value) });

describe.each(['development', 'production'] as const)('printing in %s', (mode) => {
  it.each([
    ['escapes text', '<%= it.a %>', `<b a="'">&`, '&lt;b a=&quot;&#39;&quot;&gt;&amp;'],
    ['prints null as nothing', '[<%= it.a %><%~ it.a %>]', null, '[]'],
    ['prints undefined as nothing', '[<%= it.a %><%~ it.a %>]', undefined, '[]'],
    ['prints zero and false', '<%= it.a %> <%= !!it.a %>', 0, '0 false'],
    ['passes safe HTML', '<%= it.a %>', html`<b>${'<'}</b>`, '<b>&lt;</b>'],
    ['leaves raw text alone', '<%~ it.a %>', '<b>', '<b>'],
    ['awaits and escapes a promise', 'a<%= it.a %>b<%~ it.a %>', Promise.resolve('<'), 'a&lt;b<'],
    ['awaits a thenable', '<%= it.a %>', relation('x'), 'x'],
    ['prints each item of a list', '<%= it.a %>', ['<', Promise.resolve(['b', null]), 3], '&lt;b3'],
    ['allows await', '<% for (const x of await it.a) { %><%= x %>,<% } %>', relation([1, 2]), '1,2,'],
    ['mixes await and printed promises', '<%= await it.a %><%= it.a %>.', Promise.resolve(1), '11.'],
    ['allows else in a tag of its own', '<% if (it.a) { %>y<% } %>\n<% else { %>n<% } %>', false, 'n'],
    ['allows else if', '<% if (it.a < 1) { %>a<% } else if (it.a < 2) { %>b<% } %>', 1, 'b'],
    ['allows switch', '<% switch (it.a) { %>\n<% case 1: %>one<% break; default: %>?<% } %>', 1, 'one'],
    ['allows comments', '<% // note\n const b = it.a %><%= b // why %><% /* c */ %><%= b; %>', 1, '11'],
    ['allows an early return', 'a<% if (it.a) return %>b', true, 'a'],
    ['lets a variable take a helper’s name', '<% const content = it.a %><%= content %>', 'mine', 'mine'],
    ['keeps quotes and backslashes', "'\\n' `${x}` \u2028<%= it.a %>", 1, "'\\n' `${x}` \u20281"],
  ])('%s', async (_, template, a, expected) => {
    expect(await render(template, { a }, { mode })).toBe(expected);
  });

  it('keeps the order of promises that are printed in a callback', async () => {
    const items = [sleep(15, 'slow'), 'now', sleep(1, 'quick')];
    const template = '(<% it.items.forEach((item) => { %>[<%= item %>]<% }) %>)';
    expect(await render(template, { items }, { mode })).toBe('([slow][now][quick])');
  });
});

describe('printing', () => {
  it('goes on only when a printed promise has settled', async () => {
    const steps: string[] = [];
    const first = () => sleep(5).then(() => void steps.push('first'));
    await render('<%= it.first() %><% it.steps.push("second") %>', { first, steps });
    expect(steps).toEqual(['first', 'second']);
  });

  it('makes no promise when nothing waits', () => {
    const template = compileTemplate('a.eta', '<%= it.a %>', {
      helperNames: new Set(),
      checkVariables: false,
    });
    const output = new Output();
    expect(template.run({ a: 1 }, output, { helper: () => {} })).toBeUndefined();
    expect(output.finish()).toBe('1');
  });

  it('keeps any text as text', async () => {
    const data = { text: '' };
    const page = await startPage('<%= it.text %>', data);
    const text = fc.string({ unit: fc.constantFrom('<', '>', '"', "'", '%', '=', 'a', ' ', '\\', '`') });
    const keepsText = fc.asyncProperty(text, async (each) => {
      data.text = each;
      expect(await page.render()).not.toMatch(/[<>"']/);
    });
    await fc.assert(keepsText, { seed: 1, numRuns: 50 });
  });

  it('refuses to print a function', async () => {
    expect((await failureOf('<%= content %>')).message).toContain('writing () after its name');
  });

  it('does not let an undeclared variable outlive the request', async () => {
    expect((await failureOf('<% leaked = 1 %>')).cause).toBeInstanceOf(ReferenceError);
    expect(globalThis).not.toHaveProperty('leaked');
  });
});

describe('template files', () => {
  const text = '\uFEFF<% if (true) { %>\r\né\r\n<% } %>\r\n';

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
  ])('reads %s with a byte-order mark and CRLF', async (_, bytes) => {
    expect(await render(bytes)).toBe('é\n');
  });

  it('says so when a file is in a legacy encoding', async () => {
    const error = await failureOf(Buffer.from('a\ncafé', 'latin1'));
    expect(error.message).toContain('views/pages/index.eta:2: This is not UTF-8');
  });

  it('shows an edit on the next request while developing', async () => {
    const page = await startPage('one', {}, { mode: 'development' });
    expect(await page.render()).toBe('one');
    page.write('views/pages/index.eta', 'two');
    page.write('layouts/default.eta', '[<%= content() %>]');
    expect(await page.render()).toBe('[two]');
  });

  it('compiles once in production', async () => {
    const page = await startPage('one', {}, { mode: 'production' });
    page.write('views/pages/index.eta', 'two');
    expect(await page.render()).toBe('one');
  });

  it('refuses to start in production with a broken template, even an unused one', async () => {
    const files = { 'components/deep/unused.eta': 'a\n<%= 1 + %>' };
    await expect(startPage('', {}, { mode: 'production', files })).rejects.toMatchObject({
      code: 'E_TEMPLATE',
      file: 'components/deep/unused.eta',
      line: 2,
    });
  });
});
