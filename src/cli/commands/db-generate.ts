import { mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { loadMigrations } from '../../application/discover.js';
import {
  emptyMigration,
  generateMigration,
  type MigrationFile,
} from '../../database/generation/generate-migration.js';
import { chooseConnections, type DatabaseOption, loadTables } from '../database-tools.js';
import { enterProject } from '../enter-project.js';
import { progress, say, warn } from '../output.js';

export interface GenerateOptions extends DatabaseOption {
  readonly rename?: string[];
  readonly allowDrop?: boolean;
  readonly empty?: boolean;
}

export async function generate(words: string[], options: GenerateOptions): Promise<void> {
  const { rename: renames, allowDrop, empty } = options;
  const project = await enterProject({ built: false });
  // What was said of one database must not be done to another.
  const chosen = options.database ?? (renames || allowDrop || empty ? 'default' : undefined);
  const migrations = await loadMigrations(project);
  const tables = await loadTables(project);

  const files: MigrationFile[] = [];
  for (const [connection, config] of chooseConnections(project, chosen)) {
    const common = { name: words.join(' '), migrations, connection };
    const wanted = { tables: tables.get(connection) ?? [], config, renames, allowDrop, log: progress };
    const file = empty ? emptyMigration(common) : await generateMigration({ ...common, ...wanted });
    if (file === undefined) continue;
    files.push(file);
    // So that the next connection's file gets a later name.
    migrations.push({ name: parse(file.fileName).name, database: connection, up() {} });
  }
  if (files.length === 0) return say('The migrations already match the models. Nothing was written.');

  const folder = `${project.source}/migrations`;
  await mkdir(join(project.root, folder), { recursive: true });
  for (const { fileName, source, warnings } of files) {
    await writeFile(join(project.root, folder, fileName), source, { flag: 'wx' });
    say(`Wrote ${folder}/${fileName}`);
    for (const warning of warnings) warn(`Warning: ${warning}`);
  }
  say(
    `${empty ? 'Fill it in' : 'Read it'}, then apply it with "railkeep db migrate". A running "railkeep dev" does that itself.`,
  );
}
