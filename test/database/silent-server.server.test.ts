import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { DatabaseUnavailableError } from '../../src/database/errors.js';
import { openDatabase } from '../../src/database/open-database.js';
import { testDatabaseConfig } from '../support/database.js';

/** Opens the test database through a relay, which drops what is sent to it while `drops` says so. */
async function openThroughRelay() {
  const url = new URL((await testDatabaseConfig()).url!);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const relay = { drops: (_sent: Buffer) => false };
  const sockets: Socket[] = [];
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(target);
    sockets.push(
      client.on('error', () => {}),
      upstream.on('error', () => {}),
    );
    client.on('data', (sent) => relay.drops(sent) || upstream.write(sent));
    upstream.pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { relay, database: await openDatabase({ url: url.href, poolSize: 1, connectionTimeoutMs: 1500 }) };
}

test('closing does not wait for a server that has gone silent', async () => {
  const { relay, database } = await openThroughRelay();
  relay.drops = () => true;
  await expect(database.close()).resolves.toBeUndefined();
});

test('a connection that stalls while it is set up gives its place back', async () => {
  const { relay, database } = await openThroughRelay();
  onTestFinished(() => database.close());
  await database.withConnection(async () => {});
  relay.drops = (sent) => sent.includes('set statement_timeout');
  await expect(database.execute('select 1')).rejects.toThrow(DatabaseUnavailableError);
  relay.drops = () => false;
  expect((await database.execute('select 1')).rows).toEqual([[1]]);
});
