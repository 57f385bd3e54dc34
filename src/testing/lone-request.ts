import { pino } from 'pino';
import type { Attachment } from '../http/results/responder.js';
import type { Flash } from '../http/session/flash.js';
import type { Session } from '../http/session/session.js';
import { TestError } from './errors.js';

type Entries = Record<string, unknown>;

/** The request that a controller or filter is given when it is called alone. */
export interface LoneRequest {
  readonly method?: string;
  /** The path, with any query string. */
  readonly url?: string;
  readonly params?: Readonly<Record<string, string>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly cookies?: Readonly<Record<string, string>>;
  readonly body?: unknown;
  readonly session?: Readonly<Entries>;
  readonly flash?: Readonly<Entries>;
  readonly bag?: Readonly<Entries>;
}

/** What the call left behind. */
export interface Traces {
  readonly session: Entries;
  readonly flash: Entries;
  readonly bag: Entries;
  /** The response's headers, by lower-case name. */
  readonly headers: Entries;
  /** The cookies that were set; null for one that was cleared. */
  readonly cookies: Entries;
}

/** A request with no server behind it, which keeps all that is done to it in plain objects. */
export function loneRequest(given: LoneRequest): { attachment: Attachment; traces: Traces } {
  const { session, flash, bag } = given;
  const traces = { session: { ...session }, flash: { ...flash }, bag: { ...bag }, headers: {}, cookies: {} };
  const log = pino({ enabled: false });
  const needsApplication = (what: string): never => {
    throw new TestError(`${what} needs the application. Test this code through app.client().`);
  };
  const context = {
    request: { ...requestOf(given), log },
    response: responseOf(traces),
    session: sessionOf(traces.session),
    flash: flashOf(traces.flash),
    bag: traces.bag,
    log,
    csrfToken: () => 'test-csrf-token',
    cspNonce: () => 'test-nonce',
    revalidate: () => false,
    urlFor: () => needsApplication('urlFor'),
    useLocale: () => needsApplication('useLocale'),
    get locale() {
      return needsApplication('The locale');
    },
  };
  const scope = { own() {}, resolve: () => needsApplication('The container') };
  return { attachment: { context, scope } as unknown as Attachment, traces };
}

function requestOf({
  method = 'GET',
  url = '/',
  params = {},
  headers = {},
  cookies = {},
  body,
}: LoneRequest): object {
  const { searchParams } = new URL(url, 'http://localhost');
  const query = [...searchParams.keys()].map((name) => {
    const values = searchParams.getAll(name);
    return [name, values.length === 1 ? values[0] : values];
  });
  const named = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  const all = { host: 'localhost', accept: 'text/html', ...Object.fromEntries(named) };
  return {
    method: method.toUpperCase(),
    url,
    params,
    cookies,
    body,
    query: Object.fromEntries(query),
    headers: all,
    host: all.host,
    hostname: all.host.replace(/:\d+$/, ''),
    protocol: 'http',
    ip: '127.0.0.1',
  };
}

function responseOf({ headers, cookies }: Traces): object {
  return {
    header: (name: string, value: unknown) => void (headers[name.toLowerCase()] = value),
    getHeader: (name: string) => headers[name.toLowerCase()],
    removeHeader: (name: string) => Reflect.deleteProperty(headers, name.toLowerCase()),
    setCookie: (name: string, value: string) => void (cookies[name] = value),
    clearCookie: (name: string) => void (cookies[name] = null),
  };
}

function storeOf(entries: Entries) {
  const remove = (key?: string): void => {
    for (const each of key === undefined ? Object.keys(entries) : [key]) delete entries[each];
  };
  const access = {
    get: (key: string) => entries[key] as never,
    has: (key: string) => Object.hasOwn(entries, key),
    set: (key: string, value: unknown) => void (entries[key] = value),
  };
  return { access, remove };
}

function sessionOf(entries: Entries): Session {
  const { access, remove } = storeOf(entries);
  return { ...access, delete: remove, destroy: () => remove(), renew() {} };
}

function flashOf(entries: Entries): Flash {
  const { access, remove } = storeOf(entries);
  return { ...access, now: access.set, discard: remove, keep() {} };
}
