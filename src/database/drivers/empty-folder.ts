import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rename, rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { DatabaseLog } from '../types.js';

/**
 * Puts an empty embedded database in `directory`. Creating one takes seconds, so this copies one that is
 * kept under `node_modules/.cache`.
 */
export async function copyEmptyFolder(directory: string, log?: DatabaseLog): Promise<void> {
  const template = resolve('node_modules/.cache/railkeep', `empty-database-${await engineId()}`);
  if (!existsSync(template)) await createTemplate(template, log);
  await cp(template, directory, { recursive: true });
}

// Tells builds of PGlite apart; its package does not export its version.
async function engineId(): Promise<number> {
  const entry = createRequire(import.meta.url).resolve('@electric-sql/pglite');
  const { size } = await stat(join(dirname(entry), 'pglite.wasm'));
  return size;
}

async function createTemplate(template: string, log: DatabaseLog | undefined): Promise<void> {
  const { openFolder } = await import('./embedded-folder.js');
  await mkdir(dirname(template), { recursive: true });
  const draft = await mkdtemp(`${template}-`);
  try {
    const { engine, lock } = await openFolder(draft, log);
    await engine.stop();
    await lock.release();
    await rename(draft, template);
  } catch (error) {
    // Another process may have finished the same work first.
    if (!existsSync(template)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
