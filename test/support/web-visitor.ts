import type { FastifyInstance, InjectOptions } from 'fastify';

type Headers = Record<string, string>;

/** A client that keeps cookies, as a browser does. */
export class Visitor {
  readonly cookies = new Map<string, string>();
  readonly #fastify: FastifyInstance;

  constructor(fastify: FastifyInstance) {
    this.#fastify = fastify;
  }

  async send(method: string, url: string, headers: Headers = {}, payload?: string | Buffer) {
    const response = await this.#fastify.inject({
      method: method as InjectOptions['method'],
      url,
      headers,
      payload,
      cookies: Object.fromEntries(this.cookies),
    });
    for (const { name, value, maxAge } of response.cookies) {
      if (maxAge === 0) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return response;
  }

  get(url: string, headers?: Headers) {
    return this.send('GET', url, headers);
  }

  /** The body of a GET. */
  async read(url: string, headers?: Headers) {
    return (await this.get(url, headers)).body;
  }

  token() {
    return this.read('/test-token');
  }

  /** Posts exactly these fields. */
  post(url: string, fields: Record<string, string> | string = {}, headers: Headers = {}) {
    const body = typeof fields === 'string' ? fields : new URLSearchParams(fields).toString();
    return this.send('POST', url, { 'content-type': 'application/x-www-form-urlencoded', ...headers }, body);
  }

  /** Posts a form with its CSRF token. */
  async submit(url: string, fields: Record<string, string> = {}, headers?: Headers) {
    return this.post(url, { _csrf: await this.token(), ...fields }, headers);
  }

  /** Posts a JSON body, given as a value or as the bytes to send, with the CSRF header. */
  async postJson(url: string, body: unknown, type = 'application/json') {
    const payload = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    return this.send('POST', url, { 'content-type': type, 'x-csrf-token': await this.token() }, payload);
  }
}
