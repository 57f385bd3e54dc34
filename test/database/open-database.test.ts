import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { describeServer, withoutSslParameters } from '../../src/database/drivers/server-url.js';
import { openDatabase } from '../../src/database/open-database.js';
import { failureOf } from './helpers.js';

vi.mock('@electric-sql/pglite', () => {
  throw new Error('PGlite was loaded although there is a URL');
});

async function fakeServer(onConnection: (socket: Socket) => void): Promise<string> {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test.each([
  'mysql://me:hunter2@localhost/app',
  'host=localhost password=hunter2',
  'postgres://me:hunter2@localhost:port/app',
  'postgres://me:hunter2#x@localhost/app',
  'postgres://me:1/hunter2@localhost/app',
  'postgres://me:1?hunter2@localhost/app',
])('%s is refused without showing the password', (url) => {
  let shown = '';
  try {
    describeServer(url);
  } catch (error) {
    shown = inspect(error);
  }
  expect(shown).toContain('postgres://user:password@host:5432/database');
  expect(shown).not.toContain('hunter2');
});

test.each([
  ['postgresql://me:p@ss@localhost:6432/app?password=x', 'localhost:6432/app'],
  ['postgres://me@/app?host=/run/postgresql', '/run/postgresql/app'],
])('%s is described as %s', (url, description) => {
  expect(describeServer(url)).toBe(description);
});

test("the ssl setting replaces the URL's", () => {
  const url = 'postgres://localhost/app?sslmode=require&sslrootcert=ca.pem&application_name=x';
  expect(withoutSslParameters(url)).toBe('postgres://localhost/app?application_name=x');
});

test.each([
  ['hangs up', (socket: Socket) => socket.destroy()],
  ['never answers', (socket: Socket) => socket.resume()],
])('a server that %s is a 503 that names it', async (_, behaviour) => {
  const host = await fakeServer(behaviour);
  const error = await failureOf(
    openDatabase({ url: ` postgres://me:hunter2@${host}/app\n`, connectionTimeoutMs: 300 }),
  );
  expect(error).toMatchObject({ code: 'E_DATABASE_UNAVAILABLE', status: 503 });
  expect(error.message).toContain(`${host}/app`);
  expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
});

test.each([{ poolSize: 0 }, { connectionTimeoutMs: Number.NaN }, { statementTimeoutMs: '5s' as any }])(
  '%o is refused by name',
  async (config) => {
    await expect(openDatabase(config)).rejects.toThrow(`"${Object.keys(config)[0]}" must be a whole number`);
  },
);
