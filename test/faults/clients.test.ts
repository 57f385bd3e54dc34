import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/command.js';
import { temporaryFolder, testDatabaseConfig } from '../support/database.js';
import {
  FILE,
  FORM,
  json,
  JSON_TYPE,
  MIB,
  MULTIPART,
  post,
  type Server,
  start,
  times,
  untilCounts,
  watchDatabase,
} from './helpers.js';

const head = (path: string, type: string, length: number) =>
  `POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n\r\n`;
const whole = (type: string, body: string, path = '/work') => head(path, type, body.length) + body;

/** Sends bytes as they are. `status` is that of the answer, or 0 if the connection ends without one. */
function sendRaw(server: Server, bytes: string) {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const closed = new Promise<number>((resolve) => socket.once('close', () => resolve(0)));
  const answered = new Promise<number>((resolve) =>
    socket.once('data', (data) => resolve(Number(data.toString().split(' ')[1]))),
  );
  socket.write(bytes);
  return { socket, closed, status: Promise.race([answered, closed]) };
}

test('a client that leaves mid-upload, mid-action or mid-stream leaves nothing behind', async () => {
  const database = await watchDatabase();
  const TMPDIR = await temporaryFolder();
  const server = await start(database.url, { database: { poolSize: 2 } }, { TMPDIR });
  const temporaryFiles = () => readdirSync(TMPDIR, { recursive: true });

  // More rounds than the pool has connections.
  for (const round of [1, 2, 3]) {
    const upload = sendRaw(server, head('/work', MULTIPART, 10 * MIB) + FILE + 'x'.repeat(MIB));
    await eventually(() => expect(temporaryFiles()).toHaveLength(2));
    upload.socket.destroy();
    await eventually(() => expect(temporaryFiles()).toEqual([]));

    const open = await database.closeGate();
    const action = sendRaw(server, whole(MULTIPART, `${FILE}x\r\n--b--\r\n`, `/entries?batch=${round}`));
    await database.untilWaiting(1);
    action.socket.resetAndDestroy();
    await untilCounts(server, { scopes: 1 });
    await open();
    await untilCounts(server, { scopes: 0 });
    await database.untilNoTransaction();
    await eventually(() => expect(temporaryFiles()).toEqual([]));

    const stream = sendRaw(server, 'GET /work/endless HTTP/1.1\r\nHost: localhost\r\n\r\n');
    expect(await stream.status).toBe(200);
    stream.socket.pause();
    await untilCounts(server, { scopes: 1, streams: 1 });
    stream.socket.destroy();
    await untilCounts(server, { scopes: 0, streams: 0 });
  }
  expect(await json(server, '/entries/batches')).toEqual({ 1: 3, 2: 3, 3: 3 });
  expect((await server.stop()).status).toBe(0);
});

const BAD_REQUESTS: Record<string, [status: number, bytes: string]> = {
  // These are refused before their end, which is never sent.
  'a declared gigabyte': [413, head('/work', FORM, 1024 * MIB)],
  'chunks past the limit': [
    413,
    `POST /work HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${FORM}\r\nTransfer-Encoding: chunked\r\n\r\n` +
      `ffffff\r\n${'a'.repeat(MIB + 1)}`,
  ],
  'a huge header': [431, `GET / HTTP/1.1\r\nHost: localhost\r\nCookie: ${'a'.repeat(20_000)}`],
  'deep JSON': [400, whole(JSON_TYPE, '['.repeat(400_000) + ']'.repeat(400_000))],
  'a deep field': [400, whole(FORM, `a${'[a]'.repeat(300_000)}=1`)],
  'too many fields': [413, whole(FORM, 'a=1&'.repeat(200_000))],
  'too many files': [413, whole(MULTIPART, `${`${FILE}x\r\n`.repeat(21)}--b--\r\n`)],
  'broken JSON': [400, whole(JSON_TYPE, '{"a":')],
  'broken multipart': [400, whole(MULTIPART, `${FILE}never ended`)],
  'multipart with no boundary': [400, whole('multipart/form-data', 'x')],
  'an unknown type': [415, whole('application/x-unknown', 'x')],
  'a bad escape in the path': [400, 'GET /members/%E0%A4%A HTTP/1.1\r\nHost: localhost\r\n\r\n'],
  'two lengths': [
    400,
    'POST /work HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n',
  ],
  'not HTTP': [400, '\x16\x03\x01\x02\x00\r\n\r\n'],
};

test('oversized, deeply nested and malformed requests get a 4xx from a process with a 96 MiB heap', async () => {
  const server = await start(
    (await testDatabaseConfig()).url,
    {},
    { NODE_OPTIONS: '--max-old-space-size=96' },
  );
  const before = await json(server, '/probes/memory');
  for (const [name, [status, bytes]] of Object.entries(BAD_REQUESTS)) {
    const statuses = await Promise.all(times(10, () => sendRaw(server, bytes).status));
    expect.soft({ [name]: statuses }).toEqual({ [name]: times(10, () => status) });
  }

  // Buffers are outside the heap, so the peak of the whole process shows whether uploads are held in memory.
  const file = Buffer.alloc(25 * MIB + 1);
  const uploads = times(16, () => sendRaw(server, head('/work', MULTIPART, 1024 * MIB) + FILE));
  for (const { socket } of uploads) socket.write(file);
  for (const { socket } of uploads) socket.write('x'.repeat(100));
  expect(await Promise.all(uploads.map(({ status }) => status))).toEqual(times(16, () => 413));
  expect((await json(server, '/probes/memory')).peak - before.peak).toBeLessThan(200 * MIB);
  expect((await post(`${server.url}/entries`, { batch: 'alive' })).status).toBe(200);
});

test('a client that dribbles its request gets 408, and one that stops reading is cut off', async () => {
  const { url } = await testDatabaseConfig();
  const TMPDIR = await temporaryFolder();
  const server = await start(url, { timeouts: { headersMs: 500, receiveMs: 1500 } }, { TMPDIR });
  const beginnings = [
    'GET / HTTP/1.1\r\nHost: localhost\r\nSlow: ',
    head('/work', FORM, MIB),
    head('/work', MULTIPART, MIB) + FILE,
  ];
  const clients = beginnings.map((bytes) => sendRaw(server, bytes));
  const dribble = setInterval(() => clients.forEach(({ socket }) => socket.write('a')), 170);
  onTestFinished(() => clearInterval(dribble));
  expect(await Promise.all(clients.map(({ status }) => status))).toEqual([408, 408, 408]);
  await Promise.all(clients.map(({ closed }) => closed));
  await eventually(() => expect(readdirSync(TMPDIR)).toEqual([]));

  const impatient = await start(url, { timeouts: { actionMs: 999, idleMs: 1000 } });
  const reader = sendRaw(impatient, 'GET /work/endless HTTP/1.1\r\nHost: localhost\r\n\r\n');
  expect(await reader.status).toBe(200);
  reader.socket.pause();
  await untilCounts(impatient, { scopes: 0, streams: 0 });
});
