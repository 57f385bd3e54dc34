import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ConnectionConfig, connectionSettings } from '../config.js';
import { copyEmptyFolder } from '../drivers/empty-folder.js';
import { withDatabaseName } from '../drivers/server-url.js';
import { reasonOf } from '../drivers/translate-error.js';
import { DatabaseError } from '../errors.js';
import { openDatabase } from '../open-database.js';
import type { Database, DatabaseLog } from '../types.js';

interface Scratch {
  readonly config: ConnectionConfig;
  prepare?(): Promise<void>;
  remove(): Promise<void>;
}

/**
 * Lends an empty database and then removes it. It is on the configured server where that allows one, so
 * that it has the same version and extensions, and is otherwise embedded in a temporary folder.
 */
export async function withScratchDatabase<T>(
  config: ConnectionConfig,
  log: DatabaseLog | undefined,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const scratch = (await onServer(config, log)) ?? (await embedded(log));
  try {
    await scratch.prepare?.();
    const database = await openDatabase(scratch.config);
    return await work(database).finally(() => database.close());
  } finally {
    await scratch.remove();
  }
}

async function onServer(
  config: ConnectionConfig,
  log: DatabaseLog | undefined,
): Promise<Scratch | undefined> {
  const { url } = connectionSettings(config);
  if (url === undefined) return undefined;
  const name = `railkeep_scratch_${randomBytes(8).toString('hex')}`;
  const administer = async (sql: string): Promise<void> => {
    const server = await openDatabase({ ...config, statementTimeoutMs: 0 });
    await server.executeScript(sql).finally(() => server.close());
  };
  try {
    await administer(`create database ${name}`);
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    log?.info(
      { reason: reasonOf(error) },
      'The server gives no scratch database, so an embedded one is used',
    );
    return undefined;
  }
  return {
    config: { ...config, url: withDatabaseName(url, name) },
    remove: () => administer(`drop database ${name} with (force)`),
  };
}

async function embedded(log: DatabaseLog | undefined): Promise<Scratch> {
  const directory = await mkdtemp(join(tmpdir(), 'railkeep-scratch-'));
  return {
    config: { directory },
    prepare: () => copyEmptyFolder(directory, log),
    remove: () => rm(directory, { recursive: true, force: true }),
  };
}
