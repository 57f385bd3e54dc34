import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { Controller, Get } from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { gate, startApp } from '../support/web.js';

let slow = gate();
let lateStream: Readable | undefined;

class WorkController extends Controller {
  @Get()
  async index() {
    await slow.pass();
    return this.text('done');
  }

  @Get()
  async download() {
    await slow.pass();
    return this.stream((lateStream = new Readable({ read: () => void lateStream!.push('x') })));
  }

  @Get()
  fail() {
    throw new Error('Broken');
  }
}
const classes = [WorkController];

describe('request ids', () => {
  it('are on the error page, in its header and in the log, and differ between servers', async () => {
    const files = { 'rescues/error.eta': '<%= it.error.requestId %>' };
    const [one, two] = [await startApp({ classes, files }), await startApp({ classes })];
    const { body: id, headers } = await one.visitor.get('/work/fail');
    expect(headers['x-request-id']).toBe(id);
    expect(one.logs).toContainEqual(expect.objectContaining({ level: 50, reqId: id }));
    const plain = await two.visitor.get('/work/fail');
    expect(plain.headers['x-request-id']).not.toBe(id);
    expect(plain.body).toContain(`Request ${String(plain.headers['x-request-id'])}`);
  });

  it.each([
    [true, 'from-the-proxy', true],
    [true, '<b>markup</b>', false],
    [false, 'from-the-client', false],
  ])('with trustProxy %s, taking over "%s" is %s', async (trustProxy, id, taken) => {
    const { visitor } = await startApp({ settings: { trustProxy } });
    const answer = await visitor.get('/missing', { 'x-request-id': id, accept: 'application/json' });
    expect(answer.json().requestId === id).toBe(taken);
  });
});

it('is live while it is not ready', async () => {
  const { visitor } = await startApp({ healthCheck: () => Promise.reject(new Error('No database')) });
  expect((await visitor.get('/up')).statusCode).toBe(503);
  expect((await visitor.get('/up/live')).statusCode).toBe(200);
});

it('sheds requests past the limit without waiting, still answers probes, and recovers', async () => {
  slow = gate();
  const { visitor } = await startApp({ classes, settings: { limits: { concurrentRequests: 1 } } });
  const first = visitor.get('/work');
  await slow.reached;
  expect(await visitor.get('/work')).toMatchObject({ statusCode: 503, headers: { 'retry-after': '1' } });
  expect((await visitor.get('/up/live')).statusCode).toBe(200);
  slow.open();
  expect((await first).body).toBe('done');
  expect(await visitor.read('/work')).toBe('done');
});

it('does not count a response that is only waiting to be sent', async () => {
  slow = gate();
  slow.open();
  const settings = { limits: { concurrentRequests: 1 } };
  const { listen } = await startApp({ classes, settings, mode: 'production' });
  const url = await listen();
  const visit = async () => {
    const response = await fetch(`${url}/work`);
    return response.text();
  };
  for (let round = 0; round < 3; round++)
    expect(new Set(await Promise.all(Array.from({ length: 10 }, visit)))).toEqual(new Set(['done']));
});

it('closes a stream that an action opens after its time-out', async () => {
  slow = gate();
  const { visitor } = await startApp({ classes, settings: { timeouts: { actionMs: 1 } } });
  expect((await visitor.get('/work/download')).statusCode).toBe(503);
  slow.open();
  await vi.waitFor(() => expect(lateStream?.destroyed).toBe(true), 30_000);
});

it('refuses an idle time-out that would cut off a slow action', async () => {
  await expect(startApp({ settings: { timeouts: { actionMs: 90_000 } } })).rejects.toThrow('timeouts.idleMs');
});

describe('in production, a text file from public/', () => {
  const CSS = 'a { color: red }\n'.repeat(100);
  const start = () =>
    startApp({
      mode: 'production',
      classes,
      files: {
        'public/app.css': CSS,
        'public/a.png': CSS,
        'views/work/index.eta': '',
        'rescues/error.eta': "<%= asset('app.css') %>",
      },
    });

  it.each([
    ['gzip, deflate, br', 'br', brotliDecompressSync],
    ['gzip, br;q=0', 'gzip', gunzipSync],
  ])(
    'is compressed for "%s", kept for a year by its fingerprint, and revalidated',
    async (accept, encoding, expand) => {
      const { visitor } = await start();
      const url = await visitor.read('/work/fail');
      const { headers, rawPayload } = await visitor.get(url, { 'accept-encoding': accept });
      expect(headers).toMatchObject({
        'content-encoding': encoding,
        'content-type': 'text/css; charset=utf-8',
        'cache-control': 'public, max-age=31536000, immutable',
        vary: 'Accept-Encoding',
      });
      expect(expand(rawPayload).toString()).toBe(CSS);
      const again = await visitor.get(url, { 'accept-encoding': accept, 'if-none-match': headers.etag! });
      expect(again.statusCode).toBe(304);
    },
  );

  it('is sent as it is for a range, for a client that takes no encoding, and if it is not text', async () => {
    const { visitor } = await start();
    expect(await visitor.get('/app.css')).toMatchObject({ body: CSS, headers: { vary: 'Accept-Encoding' } });
    expect(await visitor.read('/app.css', { 'accept-encoding': 'br', range: 'bytes=0-2' })).toBe('a {');
    expect(await visitor.read('/a.png', { 'accept-encoding': 'br' })).toBe(CSS);
  });

  it('is compressed afresh once it has changed', async () => {
    const { visitor, write, root } = await start();
    const read = async () =>
      gunzipSync((await visitor.get('/app.css', { 'accept-encoding': 'gzip' })).rawPayload).toString();
    await read();
    write('public/app.css', CSS.toUpperCase());
    utimesSync(join(root, 'public/app.css'), 1, 1);
    expect(await read()).toBe(CSS.toUpperCase());
  });
});
