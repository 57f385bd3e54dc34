import { kebabCase } from '../../support/naming.js';
import type { ConnectionConfig } from '../config.js';
import { MigrationError } from '../errors.js';
import type { Migration } from '../migrations/migration.js';
import type { DatabaseLog } from '../types.js';
import { planMigration, type PlanOptions } from './plan-migration.js';
import { printMigration } from './print-migration.js';
import { withScratchDatabase } from './scratch-database.js';

export interface GenerateOptions extends PlanOptions {
  /** What the migration does, in any case: `add notes to links`. */
  readonly name: string;
  /** The config of the connection. Only its server is used, and only to host the scratch database. */
  readonly config?: ConnectionConfig | undefined;
  readonly log?: DatabaseLog | undefined;
}

export interface MigrationFile {
  /** `<UTC timestamp>-<name>.ts`, which sorts after every existing migration. */
  readonly fileName: string;
  readonly source: string;
  /** What to tell the author. Each is also a comment in the source. */
  readonly warnings: readonly string[];
}

/** The migration that takes what `migrations` build to `tables`, or none if they agree. Writes no file. */
export async function generateMigration(options: GenerateOptions): Promise<MigrationFile | undefined> {
  const fileName = fileNameFor(options.name, options.migrations);
  const { steps, notes } = await withScratchDatabase(options.config ?? {}, options.log, (scratch) =>
    planMigration(scratch, options),
  );
  if (steps.length === 0) return undefined;
  return {
    fileName,
    source: printMigration(steps, options.connection ?? 'default', notes),
    warnings: [...notes, ...steps.flatMap((step) => step.up?.warning ?? [])],
  };
}

/** A migration with nothing in it, to be filled in by hand. */
export function emptyMigration(
  options: Pick<GenerateOptions, 'name' | 'migrations' | 'connection'>,
): MigrationFile {
  const source = printMigration([], options.connection ?? 'default');
  return { fileName: fileNameFor(options.name, options.migrations), source, warnings: [] };
}

function fileNameFor(name: string, migrations: readonly Migration[]): string {
  const words = kebabCase(name);
  if (words === '' || Buffer.byteLength(words) > 200) {
    throw new MigrationError('A migration needs a name of a few words, such as "add-notes-to-links".');
  }
  // Two in one second, or a colleague's fast clock, must not put the new one before what it builds on.
  const afterOthers = migrations.map((migration) => timeOf(migration.name) + 1000);
  const time = new Date(Math.max(Date.now(), ...afterOthers));
  return `${time.toISOString().replace(/\D/g, '').slice(0, 14)}-${words}.ts`;
}

function timeOf(name: string): number {
  const stamp = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d).*/;
  return (stamp.test(name) && Date.parse(name.replace(stamp, '$1-$2-$3T$4:$5:$6Z'))) || 0;
}
