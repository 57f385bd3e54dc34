import type { Logger } from 'pino';
import type { Migration } from '../database/migrations/migration.js';
import { migratorsFor } from '../database/migrations/migrator.js';
import { readSchema, readViews } from '../database/schema/read-schema.js';
import { labelOf } from '../database/schema/shapes.js';
import { activeConnection } from '../record/connection.js';
import { tablesByDatabase } from '../record/schema/schema-tools.js';
import type { AbstractClass } from '../support/types.js';
import type { Mode } from './config/environment.js';

export interface SchemaOptions {
  readonly mode: Mode;
  readonly migrateAtBoot: boolean;
  readonly migrations: readonly Migration[];
  readonly models: readonly AbstractClass[];
  readonly log: Logger;
}

/** Applies pending migrations or says that there are some, and outside production looks for missing tables. */
export async function prepareSchema(options: SchemaOptions): Promise<void> {
  const { mode, migrateAtBoot, migrations, models, log } = options;
  const waiting: string[] = [];
  for (const migrator of migratorsFor(activeConnection().databases, migrations, { log }).values()) {
    const pending = (await migrator.status())
      .filter(({ state }) => state === 'pending')
      .map(({ name }) => name);
    // The development server restarts as soon as a file appears, which is before its author has filled it in.
    const isBeingWritten =
      mode === 'development' && migrations.some((each) => pending.includes(each.name) && isBlank(each));
    if (migrateAtBoot && !isBeingWritten) await migrator.migrate();
    else waiting.push(...pending);
  }
  if (waiting.length > 0) {
    log.warn(`These migrations are pending: ${waiting.join(', ')}. Apply them with "railkeep db migrate".`);
  } else if (mode !== 'production') {
    await warnOfMissingTables(models, log);
  }
}

function isBlank({ up }: Migration): boolean {
  const code = String(up).replace(/\/\/.*|\s/g, '');
  return /^[^{]*\{\}$/.test(code);
}

async function warnOfMissingTables(models: readonly AbstractClass[], log: Logger): Promise<void> {
  for (const [name, tables] of tablesByDatabase(models, 'default')) {
    const database = activeConnection().databases.primary(name);
    const live = [...(await readSchema(database)), ...(await readViews(database))];
    const missing = tables.filter(
      (table) =>
        !live.some((each) => each.name === table.name && (each.schema ?? table.schema) === table.schema),
    );
    if (missing.length === 0) continue;
    const option = name === 'default' ? '' : ` --database ${name}`;
    log.warn(
      `These tables of your models do not exist yet: ${missing.map(labelOf).join(', ')}. ` +
        `Write their migration with "railkeep db generate create-${missing[0]!.name}${option}".`,
    );
  }
}
