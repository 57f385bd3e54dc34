import { Controller, Get, Helper } from 'railkeep';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { failureOf, render, startPage } from '../support/web-views.js';
import { startApp } from '../support/web.js';

// ICU uses several kinds of space, and changes them between versions.
const plain = (text: string) => text.replace(/\s/g, ' ');
const printed = async (code: string, data = {}, options = {}) =>
  plain(await render(`<%= ${code} %>`, data, options));

describe('dates and numbers', () => {
  const at = new Date('2024-03-09T23:30:00Z');

  it.each([
    ['formatDate(it.at)', 'Mar 9, 2024'],
    ['formatDate(it.at, "long")', 'March 9, 2024'],
    ['formatDate(it.at, { weekday: "long" })', 'Saturday'],
    ['formatTime("09:05:00")', '9:05 AM'],
    ['formatDateTime("2024-03-09T23:30:00+01:00")', 'Mar 9, 2024, 10:30 PM'],
    ['formatDate(null) + timeAgo(undefined) + formatNumber(null)', ''],
    ['formatNumber(1234.5)', '1,234.5'],
    ['formatNumber("12345678901234567890.1200")', '12,345,678,901,234,567,890.1200'],
    ['formatNumber(0.25, { style: "percent" })', '25%'],
    ['formatMoney("1234.5", "USD")', '$1,234.50'],
    ['[formatBytes(12), formatBytes(1500n), formatBytes(999999)].join()', '12 bytes,1.5 kB,1 MB'],
  ])('%s prints "%s"', async (code, expected) => {
    expect(await printed(code, { at })).toBe(expected);
  });

  it('follow the request’s locale and time zone, in which a calendar date never moves', async () => {
    const view = '<%= formatDateTime(it.at) %>|<%= formatDate("2024-03-09") %>|<%= formatNumber(1234.5) %>';
    const options = (timeZone: string) => ({ settings: { timeZone }, files: { 'locales/de.json': '{}' } });
    const east = await startPage(view, { at }, options('Europe/Berlin'));
    expect(plain(await east.visitor.read('/pages', { 'accept-language': 'de' }))).toBe(
      '10.03.2024, 00:30|09.03.2024|1.234,5',
    );
    expect(plain(await render(view, { at }, options('Pacific/Honolulu')))).toBe(
      'Mar 9, 2024, 1:30 PM|Mar 9, 2024|1,234.5',
    );
  });

  it('say how long ago', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: at });
    onTestFinished(() => void vi.useRealTimers());
    const times = [-20, -150, 7200, -30 * 3600, -400 * 86_400].map(
      (seconds) => new Date(+at + seconds * 1000),
    );
    expect(
      await printed('[...it.times, "2024-03-08", "2024-03-09"].map((each) => timeAgo(each)).join()', {
        times,
      }),
    ).toBe('now,2 minutes ago,in 2 hours,1 day ago,1 year ago,yesterday,today');
  });

  it.each(['formatDate("03/04/2024")', 'formatDate("2024-02-30")', 'formatNumber("1,5")', 'formatMoney(5)'])(
    '%s is refused, not guessed at',
    async (code) => {
      expect((await failureOf(`<%= ${code} %>`)).cause).toMatchObject({ code: 'E_INVALID_ARGUMENT' });
    },
  );
});

describe('text', () => {
  it.each([
    ['truncate("The quick brown fox", 14)', 'The quick…'],
    ['truncate("Unbreakableword", 6)', 'Unbre…'],
    ['truncate("👩‍👩‍👧👩‍👩‍👧👩‍👩‍👧", 2)', '👩‍👩‍👧…'],
    ['truncate("👩‍👩‍👧<", 2) + truncate(null)', '👩‍👩‍👧&lt;'],
    [
      '[pluralize(1, "link"), pluralize(1200, "category"), pluralize(0, "ox", "cattle")].join()',
      '1 link,1,200 categories,0 cattle',
    ],
    ['humanize("createdAt")', 'Created at'],
    ['paragraphs("a\\r\\n<b>\\r\\n \\r\\nc")', '<p>a<br> &lt;b&gt;</p> <p>c</p>'],
    [
      'attributes({ class: ["a", false, "b"], hidden: true, open: false, "aria-busy": false, title: \'"\' })',
      ' class="a b" hidden aria-busy="false" title="&quot;"',
    ],
  ])('%s prints %s', async (code, expected) => {
    expect(await printed(code)).toBe(expected);
  });

  it('in a script tag is JSON that cannot end it', async () => {
    const value = { text: '</script><!-- \u2028', id: 1n };
    const json = await render('<%= scriptJson(it.value) %>', { value });
    expect(json).not.toMatch(/[<>\u2028]/);
    expect(JSON.parse(json)).toEqual({ ...value, id: '1' });
  });

  it('in Markdown is formatted, with HTML and script links left as text', async () => {
    const text =
      '**b** <script>x</script> [ok](https://a.test) [no](javascript:alert(1)) [no](&#106;avascript:x)';
    const markup = await render('<%= markdown(it.text) %>', { text });
    expect(markup).toContain(
      '<strong>b</strong> &lt;script&gt;x&lt;/script&gt; <a href="https://a.test">ok</a>',
    );
    expect(markup.match(/href/g)).toHaveLength(1);
  });
});

describe('links', () => {
  it('escape their text and attributes', async () => {
    expect(await printed('linkTo("<b>", "/a?b=1&c", { class: "x" })')).toBe(
      '<a href="/a?b=1&amp;c" class="x">&lt;b&gt;</a>',
    );
  });

  it.each([
    'javascript:alert(1)',
    ' JaVa\tScript:alert(1)',
    '\x01javascript:x',
    'data:text/html,x',
    'vbscript:x',
  ])('neutralise %j', async (url) => {
    expect(
      await printed('[linkTo("x", it.url), safeUrl(it.url), attributes({ HREF: it.url })]', { url }),
    ).toBe('<a href="#">x</a># HREF="#"');
  });

  it('can change part of the page’s own query', async () => {
    const { visitor } = await startPage('<%~ urlWith({ page: 3, sort: null }) %>');
    expect(await visitor.read('/pages?q=a+%26+b&tag=1&tag=2&sort=x&page=2')).toBe(
      '/pages?q=a%20%26%20b&tag=1&tag=2&page=3',
    );
  });
});

describe('an asset', () => {
  it.each(['test', 'production'] as const)(
    'has a URL that changes with it, and only that is kept for a year (%s)',
    async (mode) => {
      const start = (css: string) =>
        startPage('<%= asset("my app.css") %>', {}, { mode, files: { 'public/my app.css': css } });
      const { render, visitor } = await start('a{}');
      const url = await render();
      expect(url).toMatch(/^\/my%20app\.css\?v=[\da-f]{12}$/);
      expect(await (await start('b{}')).render()).not.toBe(url);
      expect(await visitor.get(url)).toMatchObject({
        body: 'a{}',
        headers: { 'cache-control': 'public, max-age=31536000, immutable' },
      });
      expect((await visitor.get(`${url}0`)).headers['cache-control']).toBe('public, max-age=0');
    },
  );

  it('that does not exist is an error that suggests the right one', async () => {
    const { message } = await failureOf('<%= asset("ap.css") %>', {}, { files: { 'public/app.css': '' } });
    expect(message).toContain(
      'There is no file public/ap.css. Create it, or use another name. Did you mean "app.css"?',
    );
  });
});

describe('an included file', () => {
  const files = {
    'views/pages/icon.svg': '\ufeff<svg><%= 1 %></svg>',
    'views/shared/a.txt': '&',
    'secret.txt': 'x',
  };

  it('is printed as it is', async () => {
    expect(
      await render('<%= includeFile("icon.svg") %><%= includeFile("/shared/a.txt") %>', {}, { files }),
    ).toBe('<svg><%= 1 %></svg>&');
  });

  it.each(['index.eta', 'index.ETA', '../../secret.txt', '/../secret.txt'])('cannot be %s', async (name) => {
    expect((await failureOf('<%= includeFile(it.name) %>', { name }, { files })).cause).toMatchObject({
      code: 'E_TEMPLATE_NOT_FOUND',
    });
  });
});

describe('a controller’s helper', () => {
  it('is injected, and is there only for that controller’s templates', async () => {
    class ChartsHelper {
      bar = () => '###';
    }
    @Helper(ChartsHelper)
    class ReportsController extends Controller {
      @Get()
      index() {
        return this.render('/shared/chart');
      }
    }
    class OthersController extends Controller {
      @Get()
      index() {
        return this.render('/shared/chart');
      }
    }
    const files = { 'views/shared/chart.eta': '<%= charts.bar() %>' };
    const { visitor } = await startApp({ classes: [ReportsController, OthersController], files });
    expect(await visitor.read('/reports')).toBe('###');
    expect(await visitor.read('/others')).toContain('needs @Helper on this controller');
  });
});
