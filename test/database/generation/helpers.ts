import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Migration } from '../../../src/database/migrations/migration.js';

/** Saves generated source and imports it, as an application would. */
export async function importMigration(folder: string, name: string, source: string): Promise<Migration> {
  const file = join(folder, `${randomUUID()}.ts`);
  await writeFile(file, source);
  return { name, ...(await import(file)) };
}
