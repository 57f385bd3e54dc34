import { type CheerioAPI, load } from 'cheerio';
import type { LightMyRequestResponse } from 'fastify';
import { suggest } from '../support/suggest.js';
import { TestError } from './errors.js';
import { squish } from './form-controls.js';
import { type FormValues, submissionOf, type SubmitOptions } from './form-submission.js';
import type { TestClient } from './test-client.js';

const INLINE = 'a, abbr, b, cite, code, em, i, kbd, mark, q, s, small, span, strong, sub, sup, time, u';

/**
 * A response, and the way on from it.
 *
 * @example
 * ```ts
 * const form = await app.client().get('/signup');
 * const page = await form.submit({ Username: 'ada' });
 * expect(page.text).toContain('Password is required');
 * ```
 */
export class TestPage {
  readonly status: number;
  /** Where the visitor is after any redirects, with the query string: `/links?page=2`. */
  readonly path: string;
  readonly headers: Headers = new Headers();
  /** The body as it was sent. */
  readonly body: string;
  readonly #client: TestClient;
  readonly #url: URL;
  #document: CheerioAPI | undefined;

  /** @internal */
  constructor(client: TestClient, url: URL, response: LightMyRequestResponse) {
    this.#client = client;
    this.#url = url;
    this.status = response.statusCode;
    this.path = url.pathname + url.search;
    this.body = response.body;
    for (const [name, values] of Object.entries(response.headers)) {
      for (const value of [values ?? []].flat()) this.headers.append(name, String(value));
    }
  }

  /**
   * Finds elements by CSS selector, with cheerio.
   *
   * @example page.$('h1').text()
   */
  get $(): CheerioAPI {
    return (this.#document ??= load(this.body));
  }

  /** What a visitor reads: no tags, scripts or hidden elements, and single spaces. */
  get text(): string {
    const body = this.$('body').clone();
    body.find('script, style, template, [hidden]').remove();
    body.find('*').not(INLINE).before(' ').after(' ');
    return squish(body.text());
  }

  // oxlint-disable-next-line typescript/no-explicit-any -- as JSON.parse, so that a test needs no cast
  json(): any {
    return JSON.parse(this.body);
  }

  /** Follows the first link with this text. */
  async click(text: string): Promise<TestPage> {
    const links = this.$('a[href]').toArray();
    const texts = links.map((link) => squish(this.$(link).text()));
    const link = links[texts.indexOf(text)];
    if (link === undefined) throw new TestError(`${this.path} has no link "${text}".${suggest(text, texts)}`);
    return this.#client.get(new URL(link.attribs.href!, this.#url).href);
  }

  /**
   * Fills in a form's fields, by name or by label, and sends all that a browser would.
   *
   * @example await page.submit({ Title: 'Docs', 'link.tags': ['ts', 'sql'] }, { button: 'Save' })
   */
  async submit(values: FormValues = {}, options: SubmitOptions = {}): Promise<TestPage> {
    const { method, url, body } = submissionOf(this.$, this.#url, values, options);
    const { followRedirects } = options;
    const headers = { origin: this.#url.origin, referer: this.#url.href };
    return this.#client.request(method, url.href, { body, headers, followRedirects });
  }
}
