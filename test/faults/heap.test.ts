import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { testDatabaseConfig } from '../support/database.js';
import { FILE, FORM, json, JSON_TYPE, MIB, MULTIPART, start, times, untilCounts } from './helpers.js';

type Kind = [share: number, status: number, path: string, type?: string, body?: string];

// Each # becomes the request's number, so that anything kept by URL or by value would grow.
const MIX: Kind[] = [
  [400, 200, '/work?n=#'],
  [200, 200, '/work', JSON_TYPE, '{"n#":#}'],
  [150, 200, '/work', FORM, 'n#=#'],
  [120, 200, '/entries?n=#'],
  [50, 404, '/missing/#'],
  [30, 200, '/members/1?n=#'],
  [20, 403, '/visits', FORM, 'n=#'],
  [10, 200, '/favicon.svg?n=#'],
  [10, 500, '/work/fail'],
  [5, 422, '/members', FORM, 'member.name=founder'],
  [3, 200, '/entries', FORM, 'batch=#'],
  [2, 200, '/work', MULTIPART, `${FILE}#\r\n--b--\r\n`],
];

test('the heap stays flat over 200,000 mixed requests', async () => {
  const server = await start((await testDatabaseConfig()).url);
  const { port } = new URL(server.url);
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const kinds = MIX.flatMap((kind) => times(kind[0], () => kind));
  let sent = 0;

  async function sendOne(n: number) {
    // The step has no factor in common with the list's length, so it shuffles it.
    const [, status, path, type, body] = kinds[(n * 387) % kinds.length]!;
    const numbered = (text = '') => text.replaceAll('#', String(n));
    const headers = type === undefined ? {} : { 'content-type': type };
    const options = {
      host: '127.0.0.1',
      port,
      agent,
      path: numbered(path),
      method: type ? 'POST' : 'GET',
      headers,
    };
    const [response] = await once(request(options).end(numbered(body)), 'response');
    await once(response.resume(), 'end');
    if (response.statusCode !== status) throw new Error(`${path} gave ${response.statusCode}, not ${status}`);
  }
  async function heapAfter(total: number) {
    const client = async () => {
      while (sent < total) await sendOne(sent++);
    };
    await Promise.all(times(16, client));
    return (await json(server, '/probes/memory')).heap;
  }

  const warm = await heapAfter(40_000);
  const last = await heapAfter(200_000);
  console.log(`Heap after 40,000 requests: ${warm} bytes; after 200,000: ${last}`);
  // Thirteen bytes for each request, which is less than any object.
  expect(last - warm).toBeLessThan(2 * MIB);
  await untilCounts(server, { scopes: 0 });
});
