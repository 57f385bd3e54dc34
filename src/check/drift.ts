import { databaseConfig } from '../application/databases.js';
import { loadMigrations } from '../application/discover.js';
import type { Project } from '../application/project.js';
import { connectionConfigs } from '../database/databases.js';
import type { Call } from '../database/generation/calls.js';
import { planMigration } from '../database/generation/plan-migration.js';
import { withScratchDatabase } from '../database/generation/scratch-database.js';
import { migrationsFor } from '../database/migrations/migration.js';
import { tablesByDatabase } from '../record/schema/schema-tools.js';
import { humanize } from '../support/naming.js';
import { suggest } from '../support/suggest.js';
import type { AbstractClass } from '../support/types.js';
import type { Findings } from './finding.js';

/** Replays the migrations on a scratch database, and compares what they build with the models. */
export async function checkDrift(
  project: Project,
  models: readonly AbstractClass[],
  findings: Findings,
): Promise<void> {
  const place = { file: `${project.source}/migrations` };
  const migrations = await loadMigrations(project);
  const wanted = tablesByDatabase(models, 'default');
  const configs = connectionConfigs(databaseConfig(project));
  for (const name of [...wanted.keys()].filter((each) => !configs.has(each))) {
    const hint = suggest(name, configs.keys());
    findings.add(
      { file: 'app.config.ts' },
      `A model uses the connection "${name}", which is not here.${hint}`,
    );
  }

  for (const [connection, config] of configs) {
    const tables = wanted.get(connection) ?? [];
    if (tables.length === 0 && migrationsFor(migrations, connection).length === 0) continue;
    const { steps } = await withScratchDatabase(config, undefined, (scratch) =>
      planMigration(scratch, { tables, migrations, connection, allowDrop: true }),
    );
    const changes = steps.flatMap(({ up }) => (up === undefined ? [] : describe(up)));
    if (changes.length === 0) continue;
    const whose = connection === 'default' ? '' : ` of "${connection}"`;
    const summary = `The models${whose} have drifted from the migrations. Run "railkeep db generate <name>" to:`;
    findings.add(place, [summary, ...changes].join('\n'));
  }
}

/** Such as "add column posts.body". */
function describe({ method, args }: Call): string {
  const names = args.slice(0, 2).filter((each) => typeof each === 'string');
  return `${humanize(method).toLowerCase()} ${names.join('.')}`.trim();
}
