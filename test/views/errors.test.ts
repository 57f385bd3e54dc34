import { MissingVariableError, TemplateNotFoundError } from 'railkeep';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { failureOf, render } from '../support/web-views.js';

const data = {
  list: 5,
  fail: () => sleep(1).then(() => Promise.reject(new Error('late'))),
};

describe.each(['development', 'production'] as const)('a template that fails in %s', (mode) => {
  it('gives file, line, excerpt, include chain and cause', async () => {
    const files = {
      'views/pages/row.eta': '\n\n<%= component("badge") %>',
      'components/badge.eta': 'one\ntwo\n<%= [].map(5) %>\nfour',
    };
    const error = await failureOf('<h1>\n<%= partial("row") %>', {}, { mode, files });
    expect(error.cause).toBeInstanceOf(TypeError);
    expect(error.message).toBe(
      [
        `components/badge.eta:3: ${(error.cause as Error).message}`,
        '',
        '  1 | one',
        '  2 | two',
        '> 3 | <%= [].map(5) %>',
        '  4 | four',
        '',
        '  included from views/pages/row.eta:3',
        '  included from views/pages/index.eta:2',
      ].join('\n'),
    );
  });

  it.each([
    [
      'in a tag of many lines that begins with a comment',
      'a\n<%\n // why\n const a = 1;\n it.list.map();\n%>',
      5,
    ],
    ['in an else-if', '<% if (false) { %>\n\n<% } else if (it.list.map()) { %>\n<% } %>', 3],
    ['after CRLF line ends', 'a\r\nb\r\n<%= it.list.map() %>', 3],
    ['in a printed promise', '\n<%= it.fail() %>\n<%= 1 %>', 2],
    ['in an awaited promise', '\n\n<% await it.fail() %>\n<%= 1 %>', 3],
    [
      'in a promise printed by a callback',
      '<% [1, 2].forEach(() => { %>\n<%= it.fail() %>\n<% }) %>\n<% 1 %>',
      2,
    ],
    ['in a block', '<% block("a", () => { %>\n\n<%= it.list.map() %>\n<% }) %>', 3],
    ['in an async block', '<% block("a", async () => { %>\n<%= await it.fail() %>\n<% }) %>', 2],
    [
      'while a printed promise is still on its way',
      '<% [1].forEach(() => { %><%= it.fail() %><% }) %>\n<% it.list() %>',
      2,
    ],
  ])('finds the line %s', async (_, template, line) => {
    expect(await failureOf(template, data, { mode })).toMatchObject({ line, cause: expect.any(Error) });
  });
});

describe('a template that does not compile', () => {
  it.each([
    ['bad JavaScript', 'a\n<%\n const a = 1;\n const = 2;\n%>', 4, 'Syntax error'],
    ['an unclosed tag', 'a\nb\n<%= it.a', 3, 'unclosed tag'],
    ['an unclosed brace', '<% if (true) { %>\na', 1, 'still open'],
    ['await in a plain callback', '\n<% [].map(() => await 1) %>', 2, 'await'],
    ['printing in an async callback', '\n<% [1].forEach(async () => { %>a<% }) %>', 2, 'for...of'],
  ])('is told the line of %s', async (_, template, line, text) => {
    expect(await failureOf(template)).toMatchObject({ line, message: expect.stringContaining(text) });
  });

  it('is told where it was included', async () => {
    const error = await failureOf(
      '\n<%= partial("bad") %>',
      {},
      { files: { 'views/pages/bad.eta': '<%= ) %>' } },
    );
    expect(error).toMatchObject({
      file: 'views/pages/bad.eta',
      includedFrom: [{ file: 'views/pages/index.eta', line: 2 }],
    });
  });
});

describe('a variable that was never passed', () => {
  it.each(['development', 'test'] as const)('is an error that names it in %s', async (mode) => {
    const error = await failureOf('<%= it.titel %>', { title: 'a' }, { mode });
    expect(error.cause).toBeInstanceOf(MissingVariableError);
    expect(error.message).toContain('it.titel was not passed to this template. Did you mean "title"?');
  });

  it('prints as nothing in production', async () => {
    expect(await render('[<%= it.title %>]', {}, { mode: 'production' })).toBe('[]');
  });

  it.each(['test', 'production'] as const)('can be read as optional in %s', async (mode) => {
    const template = '<%= it?.a %>|<%= it?.a?.b %>|<%= it.a ?? "none" %>|<%= it?.given %>|<%= "it?.a" %>';
    expect(await render(template, { given: 1 }, { mode })).toBe('||none|1|it?.a');
  });

  it('does not stop the data from being spread or serialised', async () => {
    expect(await render('<%~ JSON.stringify([it, { ...it }, "b" in it]) %>', { a: 1 })).toBe(
      '[{"a":1},{"a":1},false]',
    );
  });
});

describe('common slips', () => {
  it.each([
    ['<%= title %>', 'Write it.title.'],
    ['<%~ include("row") %>', "Use partial('name'"],
    ['<%= partial("row", it.title) %>', 'takes a name and named parameters'],
    ['<%= partial("indx") %>', 'There is no template views/pages/indx.eta'],
    ['<%= partial("index") %>', 'include itself'],
    ['<% const links = Promise.resolve([]); for (const link of links) {} %>', '"await" may be missing'],
    ['<% const links = Promise.resolve([]) %><%= links.map(String) %>', '"await" may be missing'],
  ])('%s is explained', async (template, text) => {
    expect((await failureOf(template, { title: 'a' })).message).toContain(text);
  });
});

describe.each(['development', 'production'] as const)('a template name in %s', (mode) => {
  it.each([
    '../../secret',
    '/../secret',
    '..\\..\\secret',
    './../../secret',
    '//secret',
    'a\0',
    '',
    'a'.repeat(5000),
  ])('cannot reach outside the view folders (%#)', async (name) => {
    const error = await failureOf(
      '<%= partial(it.name) %>',
      { name },
      { mode, files: { 'secret.eta': 'secret' } },
    );
    expect(error.cause).toBeInstanceOf(TemplateNotFoundError);
  });
});
