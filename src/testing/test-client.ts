import type { InjectOptions, LightMyRequestResponse } from 'fastify';
import { CookieJar } from 'tough-cookie';
import { TestError } from './errors.js';
import { TestPage } from './test-page.js';

const ORIGIN = 'http://localhost';
const MOST_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

type Send = (request: InjectOptions) => Promise<LightMyRequestResponse>;

/** Options of a request. */
export interface RequestOptions {
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as `fetch` would: `URLSearchParams` for a form, `FormData` for files. */
  readonly body?: string | URLSearchParams | FormData;
  /** A value to send as JSON. The request then asks for JSON too. */
  readonly json?: unknown;
  /** `false` gives the redirect itself. */
  readonly followRedirects?: boolean;
}

interface Outgoing {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  readonly payload: Buffer | undefined;
}

/**
 * One visitor, who keeps cookies and follows redirects as a browser does. No request leaves the process.
 *
 * @example
 * ```ts
 * const page = await app.client().get('/links');
 * ```
 */
export class TestClient {
  readonly #send: Send;
  readonly #cookies = new CookieJar();

  /** @internal */
  constructor(send: Send) {
    this.#send = send;
  }

  get(path: string, options?: RequestOptions): Promise<TestPage> {
    return this.request('GET', path, options);
  }

  /** Sends exactly what it is given, so it has no CSRF token unless you add one. `page.submit` has. */
  async request(method: string, path: string, options: RequestOptions = {}): Promise<TestPage> {
    const url = new URL(path, ORIGIN);
    if (url.origin !== ORIGIN)
      throw new TestError(`${url.href} is on another site, which a test cannot visit.`);
    let request: Outgoing = { method: method.toUpperCase(), url, ...(await encode(options)) };
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const response = await this.#exchange(request);
      const next = options.followRedirects === false ? undefined : redirected(request, response);
      if (next === undefined) return new TestPage(this, request.url, response);
      request = next;
    }
    throw new TestError(`${path} redirects without end, by way of ${request.url.pathname}.`);
  }

  async #exchange({ method, url, headers, payload }: Outgoing): Promise<LightMyRequestResponse> {
    const cookie = await this.#cookies.getCookieString(url.href);
    const response = await this.#send({
      method: method as InjectOptions['method'],
      url: url.pathname + url.search,
      headers: { host: url.host, ...(cookie === '' ? {} : { cookie }), ...Object.fromEntries(headers) },
      payload,
    });
    for (const line of [response.headers['set-cookie'] ?? []].flat()) {
      await this.#cookies.setCookie(line, url.href, { ignoreError: true });
    }
    return response;
  }
}

async function encode({
  headers,
  body,
  json,
}: RequestOptions): Promise<Pick<Outgoing, 'headers' | 'payload'>> {
  const content = json === undefined ? new Response(body) : Response.json(json);
  const all = new Headers(content.headers);
  all.set('accept', json === undefined ? 'text/html,*/*;q=0.8' : 'application/json');
  for (const [name, value] of Object.entries(headers ?? {})) all.set(name, value);
  return {
    headers: all,
    payload: content.body === null ? undefined : Buffer.from(await content.arrayBuffer()),
  };
}

/** The request that a response leads to, unless it is no redirect or leaves the site. */
function redirected(request: Outgoing, response: LightMyRequestResponse): Outgoing | undefined {
  const { location } = response.headers;
  if (!REDIRECTS.has(response.statusCode) || location === undefined) return undefined;
  const url = new URL(location, request.url);
  if (url.origin !== ORIGIN) return undefined;
  if (response.statusCode >= 307) return { ...request, url };
  const headers = new Headers(request.headers);
  headers.delete('content-type');
  return { method: 'GET', url, headers, payload: undefined };
}
