import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { ConnectionSettings } from '../../database/config.js';
import type { Connection, Driver } from '../../database/drivers/driver.js';
import { loadDriver } from '../../database/open-database.js';
import type { DatabaseLog } from '../../database/types.js';
import {
  type Call,
  type Invitation,
  invitationFile,
  packError,
  receive,
  type Reply,
  send,
} from './channel.js';

export interface SharedDatabase {
  close(): Promise<void>;
}

/**
 * Opens an embedded database and lends its connection to the same user's other processes. There is no
 * network port: the socket is in a private folder, and a guest must show a token from a private file.
 */
export async function shareDatabase(settings: ConnectionSettings, log: DatabaseLog): Promise<SharedDatabase> {
  const driver = await loadDriver(settings, log);
  const folder = await mkdtemp(join(tmpdir(), 'railkeep-'));
  const invitation: Invitation = {
    socket: process.platform === 'win32' ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'database'),
    token: randomBytes(32).toString('hex'),
  };
  const guests = new Set<Socket>();
  const server = createServer((socket) => {
    guests.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => guests.delete(socket));
    admit(socket, Buffer.from(invitation.token), () => serve(socket, driver));
  });
  const file = invitationFile(settings.directory);
  await once(server.listen(invitation.socket), 'listening');
  await rm(file, { force: true });
  await writeFile(file, JSON.stringify(invitation), { mode: 0o600 });

  return {
    async close() {
      await rm(file, { force: true });
      for (const socket of guests) socket.destroy();
      await once(server.close(), 'close');
      await rm(folder, { recursive: true, force: true });
      // Waits its turn, so that what a guest left open has been rolled back.
      try {
        await driver.acquire();
      } finally {
        await driver.close();
      }
    },
  };
}

function admit(socket: Socket, token: Buffer, welcome: () => void): void {
  socket.on('readable', function check() {
    const shown: Buffer | null = socket.read(token.length);
    if (shown === null) return;
    socket.off('readable', check);
    if (shown.length === token.length && timingSafeEqual(shown, token)) welcome();
    else socket.destroy();
  });
}

function serve(socket: Socket, driver: Driver): void {
  const loans = new Map<number, Connection>();

  async function perform(id: number, call: Call): Promise<Reply> {
    if (call.action === 'acquire') {
      loans.set(id, await driver.acquire());
      return { id };
    }
    const connection = loans.get(call.loan)!;
    if (call.action === 'release') {
      loans.delete(call.loan);
      connection.release(call.dirty);
      return { id };
    }
    if (call.action === 'executeScript') await connection.executeScript(call.sql);
    const result =
      call.action === 'execute' ? await connection.execute(call.sql, call.parameters) : undefined;
    return { id, result, inTransaction: connection.inTransaction };
  }

  /** A guest that has gone may hold the connection, or be about to get it. */
  function reclaim(): void {
    for (const connection of loans.values()) connection.release(true);
    loans.clear();
  }

  let statements = 0;
  receive<Call & { id: number }>(socket, (call) => {
    const weight = call.action === 'acquire' ? 0 : 1;
    statements += weight;
    void perform(call.id, call)
      .catch((error: Error): Reply => ({ id: call.id, error: packError(error) }))
      .then((reply) => {
        statements -= weight;
        send(socket, reply);
        if (socket.destroyed && statements === 0) reclaim();
      });
  });
  socket.on('close', () => {
    if (statements === 0) reclaim();
  });
}
