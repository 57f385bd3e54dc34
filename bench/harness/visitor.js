import { load } from 'cheerio';
import { expectSame } from './errors.js';

/** A browser's part: it keeps cookies, and the CSRF token of the last page. */
export class Visitor {
  #url;
  #cookies = new Map();
  token;

  constructor(server) {
    this.#url = server.url;
  }

  static async loggedIn(server) {
    const visitor = new Visitor(server);
    await visitor.get('/login');
    const { status, location } = await visitor.post('/login', { username: 'user1' });
    expectSame(`${server.label}: logging in`, { status, location }, { status: 303, location: '/links' });
    await visitor.get('/links?limit=1');
    return visitor;
  }

  get cookie() {
    return [...this.#cookies].map(([name, value]) => `${name}=${value}`).join('; ');
  }

  async get(path) {
    const response = await this.#send(path, {});
    const page = load(response.body);
    this.token = page('[name=_csrf]').val() ?? this.token;
    return { ...response, page };
  }

  post(path, fields, headers) {
    const body = new URLSearchParams({ _csrf: this.token, ...fields });
    return this.#send(path, { method: 'POST', body, headers: { origin: this.#url, ...headers } });
  }

  async #send(path, request) {
    const headers = { accept: 'text/html', cookie: this.cookie, ...request.headers };
    const signal = AbortSignal.timeout(30_000);
    const response = await fetch(this.#url + path, { ...request, headers, signal, redirect: 'manual' });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value === '') this.#cookies.delete(name);
      else this.#cookies.set(name, value);
    }
    const answered = Object.fromEntries(response.headers);
    return {
      status: response.status,
      location: answered.location,
      headers: answered,
      body: await response.text(),
    };
  }
}
