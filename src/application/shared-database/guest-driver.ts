import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import type { Connection, Driver } from '../../database/drivers/driver.js';
import { DatabaseUnavailableError } from '../../database/errors.js';
import {
  type Call,
  type Invitation,
  invitationFile,
  receive,
  type Reply,
  send,
  unpackError,
} from './channel.js';

interface Waiter {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/** An embedded database that `railkeep dev` has open, used from another process. */
export class GuestDriver implements Driver {
  readonly embedded = true;
  readonly #socket: Socket;
  readonly #waiters = new Map<number, Waiter>();
  #lastId = 0;

  private constructor(socket: Socket) {
    this.#socket = socket.unref();
    receive<Reply>(socket, (reply) => this.#settle(reply));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      for (const waiter of this.#waiters.values()) waiter.reject(hostStopped());
      this.#waiters.clear();
    });
  }

  /** Undefined unless a running process shares the database in `directory`. */
  static async join(directory: string): Promise<GuestDriver | undefined> {
    try {
      const invitation: Invitation = JSON.parse(await readFile(invitationFile(directory), 'utf8'));
      // After a crash the file outlives its socket, whose name another user could then take.
      if (process.getuid && (await stat(invitation.socket)).uid !== process.getuid()) return undefined;
      const socket = connect(invitation.socket);
      await once(socket, 'connect');
      socket.write(invitation.token);
      return new GuestDriver(socket);
    } catch {
      return undefined;
    }
  }

  async acquire(): Promise<Connection> {
    const { id: loan } = await this.#call({ action: 'acquire' });
    let inTransaction = false;
    const run = async (call: Call): Promise<Reply> => {
      const reply = await this.#call(call);
      inTransaction = reply.inTransaction === true;
      return reply;
    };
    return {
      get inTransaction() {
        return inTransaction;
      },
      execute: async (sql, parameters) => (await run({ action: 'execute', loan, sql, parameters })).result!,
      async executeScript(sql) {
        await run({ action: 'executeScript', loan, sql });
      },
      release: (dirty) => send(this.#socket, { id: ++this.#lastId, action: 'release', loan, dirty }),
    };
  }

  async close(): Promise<void> {
    this.#socket.end();
  }

  #call(call: Call): Promise<Reply> {
    if (!this.#socket.writable) return Promise.reject(hostStopped());
    return new Promise((resolve, reject) => {
      this.#waiters.set(++this.#lastId, { resolve, reject });
      send(this.#socket.ref(), { id: this.#lastId, ...call });
    });
  }

  #settle(reply: Reply): void {
    const waiter = this.#waiters.get(reply.id);
    this.#waiters.delete(reply.id);
    // Idle, it must not keep the process alive, as the database would not if it were opened here.
    if (this.#waiters.size === 0) this.#socket.unref();
    if (reply.error === undefined) waiter?.resolve(reply);
    else waiter?.reject(unpackError(reply.error));
  }
}

function hostStopped(): DatabaseUnavailableError {
  return new DatabaseUnavailableError(
    '"railkeep dev" had the embedded database open, and has stopped. Run this command again.',
  );
}
