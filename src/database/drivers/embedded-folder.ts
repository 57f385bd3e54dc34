import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DatabaseError } from '../errors.js';
import type { DatabaseLog } from '../types.js';
import { Engine } from './engine.js';
import { type FolderLock, lockFolder } from './folder-lock.js';
import { reasonOf } from './translate-error.js';

/** The major version of PostgreSQL in the pinned PGlite. No other can read its folders. */
export const EMBEDDED_VERSION = '19';

export interface OpenFolder {
  readonly engine: Engine;
  readonly lock: FolderLock;
}

/** Locks the folder of an embedded database, creates the database if there is none, and starts it. */
export async function openFolder(directory: string, log: DatabaseLog | undefined): Promise<OpenFolder> {
  let lock: FolderLock | undefined;
  try {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    lock = await lockFolder(directory);
    const data = join(directory, 'data');
    if (!existsSync(data)) await create(directory, data, log);
    // PGlite would write a new database over whatever is there.
    if (!existsSync(join(data, 'PG_VERSION'))) {
      throw cannotOpen(directory, 'its "data" folder is not a whole PostgreSQL database');
    }
    await checkVersion(directory, data);
    return { engine: await Engine.start(data), lock };
  } catch (error) {
    await lock?.release();
    throw error instanceof DatabaseError ? error : cannotOpen(directory, reasonOf(error), { cause: error });
  }
}

async function checkVersion(directory: string, data: string): Promise<void> {
  const version = (await readFile(join(data, 'PG_VERSION'), 'utf8')).trim();
  if (version === EMBEDDED_VERSION) return;
  if (!/^\d+(?:\.\d+)?$/.test(version)) throw cannotOpen(directory, 'its PG_VERSION file is damaged');
  throw new DatabaseError(
    `The embedded database in ${directory} was made by PostgreSQL ${version}, and this Railkeep has PostgreSQL ` +
      `${EMBEDDED_VERSION}. Its data has not been touched. Install the Railkeep that made it, and copy the data to ` +
      'a server with "railkeep db transfer"; or move the folder away to start afresh.',
  );
}

// Built aside and then renamed, so that "data" is either whole or absent.
async function create(directory: string, data: string, log: DatabaseLog | undefined): Promise<void> {
  log?.info({ directory }, 'Creating the embedded database. This takes a few seconds, once.');
  const draft = join(directory, 'creating');
  await rm(draft, { recursive: true, force: true });
  const engine = await Engine.start(draft);
  await engine.stop();
  await rename(draft, data);
}

function cannotOpen(directory: string, reason: string, options?: ErrorOptions): DatabaseError {
  return new DatabaseError(
    `Cannot open the embedded database in ${directory}: ${reason}. Check that the folder is on a local ` +
      'disk and can be written to. If it is damaged, restore a backup, or move it away to start afresh.',
    options,
  );
}
