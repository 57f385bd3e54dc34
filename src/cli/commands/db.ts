import { loadMigrations } from '../../application/discover.js';
import { type Migrator, migratorsFor } from '../../database/migrations/migrator.js';
import { schemaScript } from '../../record/schema/schema-tools.js';
import {
  chooseConnections,
  type DatabaseOption,
  loadModels,
  loadTables,
  withDatabases,
} from '../database-tools.js';
import { enterProject, enterProjectAsGuest } from '../enter-project.js';
import { CommandError } from '../errors.js';
import { verifyLeniently } from '../introspect/verify-leniently.js';
import { progress, say, table } from '../output.js';

export function migrate({ database }: DatabaseOption): Promise<void> {
  return eachMigrator(database, async (migrator) => {
    if ((await migrator.migrate()).length === 0) say('No migration is pending.');
  });
}

export function rollback({ database = 'default', steps }: DatabaseOption & { steps: number }): Promise<void> {
  return eachMigrator(database, async (migrator) => {
    if ((await migrator.rollback(steps)).length === 0) say('No migration has been applied.');
  });
}

export function status({ database }: DatabaseOption): Promise<void> {
  return eachMigrator(database, async (migrator) => {
    const rows = (await migrator.status()).map(({ state, name, appliedAt }) => {
      return [state, name, appliedAt?.toISOString().replace(/\.\d+/, '') ?? ''];
    });
    say(rows.length === 0 ? 'There are no migrations.' : table(rows));
  });
}

export async function verify({ database }: DatabaseOption): Promise<void> {
  const project = await enterProjectAsGuest();
  const names = [...chooseConnections(project, database).keys()];
  const tables = await loadTables(project);
  const problems: string[] = [];
  await withDatabases(project, async (databases) => {
    for (const name of names) {
      const verdict = await verifyLeniently(databases.primary(name), tables.get(name) ?? []);
      const prefix = names.length > 1 ? `${name}: ` : '';
      for (const note of verdict.notes) say(`${prefix}Note: ${note}`);
      problems.push(...verdict.problems.map((problem) => prefix + problem));
    }
  });
  if (problems.length === 0) return say('The database has all that the models need.');
  throw new CommandError(
    `${problems.join('\n')}\nRun "railkeep db generate <name>" and "railkeep db migrate", or correct the models.`,
  );
}

export async function script({
  database = 'default',
  drop,
}: DatabaseOption & { drop?: boolean }): Promise<void> {
  const project = await enterProject();
  chooseConnections(project, database);
  process.stdout.write(schemaScript(await loadModels(project), { database, drop }));
}

async function eachMigrator(
  chosen: string | undefined,
  work: (migrator: Migrator) => Promise<void>,
): Promise<void> {
  const project = await enterProjectAsGuest();
  const names = [...chooseConnections(project, chosen).keys()];
  const migrations = await loadMigrations(project);
  // Said as each is applied, since a later one may fail.
  const log = { ...progress, info: (_details: object, message: string) => say(message) };
  await withDatabases(project, async (databases) => {
    const migrators = migratorsFor(databases, migrations, { log });
    for (const name of names) {
      if (names.length > 1) say(`Database "${name}":`);
      await work(migrators.get(name)!);
    }
  });
}
