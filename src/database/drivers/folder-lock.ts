import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, realpath, rename, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseLockedError } from '../errors.js';

export interface FolderLock {
  release(): Promise<void>;
}

const CLAIM = /^[\da-z]+-(\d+)-[\da-f]+\.lock$/;
const LONGEST_SOCKET_PATH = 103;
const PATIENCE_MS = 3000;

/**
 * Keeps a folder for this process alone. The lock is a listening socket, which the system closes however
 * the process ends, so neither a process id nor a time-out has to be trusted.
 */
export function lockFolder(folder: string): Promise<FolderLock> {
  return process.platform === 'win32' ? lockWithPipe(folder) : lockWithSocket(folder);
}

async function lockWithPipe(folder: string): Promise<FolderLock> {
  const id = createHash('sha256').update((await realpath(folder)).toLowerCase());
  try {
    const server = await listen(`\\\\.\\pipe\\railkeep-${id.digest('hex')}`);
    return { release: () => server[Symbol.asyncDispose]() };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? lockedError(folder) : error;
  }
}

// Each starter shows a claim and only then looks for others, so of any two at least one sees the other.
// No name is used twice, which makes it safe for anyone to remove a dead claim.
async function lockWithSocket(folder: string): Promise<FolderLock> {
  const claim = `${Date.now().toString(36)}-${process.pid}-${randomBytes(3).toString('hex')}.lock`;
  return withShortPath(folder, claim, async (path) => {
    // Between binding and listening a socket looks dead, so it gets its name afterwards.
    const draft = join(path, claim.replace('.lock', '.new'));
    const server = await listen(draft);
    const release = async (): Promise<void> => {
      await rm(join(folder, claim), { force: true });
      server.close();
    };
    try {
      await rename(draft, join(path, claim));
      const rival = await lastingRival(path, claim);
      if (rival !== undefined) throw lockedError(folder, CLAIM.exec(rival)?.[1]);
      return { release };
    } catch (error) {
      await release();
      throw error;
    }
  });
}

/** A later claim gives way at once; an earlier one waits for it to, in case that one already holds the lock. */
async function lastingRival(folder: string, claim: string): Promise<string | undefined> {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    const [rival] = await liveClaims(folder, claim);
    if (rival === undefined || rival < claim || performance.now() > deadline) return rival;
    await sleep(20);
  }
}

async function liveClaims(folder: string, except: string): Promise<string[]> {
  const live: string[] = [];
  for (const name of await readdir(folder)) {
    if (name === except || !CLAIM.test(name)) continue;
    if (await isListening(join(folder, name))) live.push(name);
    else await rm(join(folder, name), { force: true });
  }
  return live.sort();
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code !== 'ECONNREFUSED' && code !== 'ENOENT' && code !== 'ENOTSOCK';
  } finally {
    socket.destroy();
  }
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  // Another user must be able to tell a dead claim from a live one.
  await once(server.listen({ path, exclusive: true, writableAll: true }), 'listening');
  return server;
}

/** A socket's path is short, so a deep folder is reached through a link. */
async function withShortPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  const spareForLongerNames = 8;
  if (Buffer.byteLength(join(folder, name)) + spareForLongerNames <= LONGEST_SOCKET_PATH) return use(folder);
  const temporary = await mkdtemp(join(tmpdir(), 'railkeep-'));
  try {
    await symlink(folder, join(temporary, 'db'));
    return await use(join(temporary, 'db'));
  } finally {
    await rm(temporary, { recursive: true, force: true });
  }
}

function lockedError(folder: string, pid?: string): DatabaseLockedError {
  const holder = pid === undefined ? 'another process' : `process ${pid}`;
  return new DatabaseLockedError(
    `The embedded database in ${folder} is in use by ${holder}, and only one can have it open. ` +
      'Stop that process, or set DATABASE_URL to share a PostgreSQL server.',
  );
}
