import { reasonOf } from '../drivers/translate-error.js';
import { inTransaction } from '../in-transaction.js';
import { MigrationDatabase } from '../migrations/migration-database.js';
import { type Migration, migrationsFor } from '../migrations/migration.js';
import { runMigration } from '../migrations/run-migration.js';
import type { TableDefinition } from '../schema/definitions.js';
import { readSchema } from '../schema/read-schema.js';
import { type ShapedTable, shapeTables } from '../schema/shapes.js';
import type { Database, Executor, Transaction } from '../types.js';
import { call, runCall, type Step } from './calls.js';
import { findDifferences } from './differences.js';
import { refuseDrops } from './drops.js';
import { Inventory, markManaged } from './inventory.js';
import { planSteps } from './plan-steps.js';
import { renameSteps } from './renames.js';

export interface PlanOptions {
  /** What the connection's models ask for. */
  readonly tables: readonly TableDefinition[];
  /** All of the application's migrations. */
  readonly migrations: readonly Migration[];
  /** Default: `default`. */
  readonly connection?: string | undefined;
  /** Hints as they are typed after `--rename`: `table.old=new` or `old=new`. */
  readonly renames?: readonly string[] | undefined;
  readonly allowDrop?: boolean | undefined;
  /** Takes `tables` as new ones, and leaves all others as they are. */
  readonly createOnly?: boolean | undefined;
}

export interface Plan {
  readonly steps: readonly Step[];
  /** Warnings about the migration as a whole. */
  readonly notes: readonly string[];
}

/** Replays the migrations on an empty database, and finds the steps from there to the tables. */
export function planMigration(scratch: Database, options: PlanOptions): Promise<Plan> {
  const migrations = migrationsFor(options.migrations, options.connection ?? 'default');
  return scratch.withConnection(async (connection) => {
    const onCreate = markManaged(connection);
    for (const migration of migrations) await runMigration(connection, migration, 'up', { onCreate });
    return inTransaction(connection, (transaction) => plan(transaction, options), 'rollback');
  });
}

async function plan(transaction: Transaction, options: PlanOptions): Promise<Plan> {
  const wanted = await shapeTables(transaction, options.tables);
  const first = [
    ...(await schemaSteps(transaction, wanted)),
    ...renameSteps([...new Set(options.renames)], await readSchema(transaction), wanted),
  ];
  // Renaming for real has PostgreSQL rewrite every check, index and key that uses the old names.
  await run(transaction, first);
  const built = options.createOnly ? [] : await shapeTables(transaction, await readSchema(transaction));
  const differences = findDifferences(built, wanted, await Inventory.read(transaction));
  if (options.allowDrop !== true) refuseDrops(differences);
  const rest = planSteps(differences);
  // Something written by hand, such as a view, may stand in the way; only its author can say what to do.
  const notes = await run(transaction, rest).then(
    () => [],
    (error: unknown) => [
      `This migration needs editing, as it failed on an empty database. ${reasonOf(error)}`,
    ],
  );
  return { steps: [...first, ...rest], notes };
}

async function schemaSteps(executor: Executor, wanted: readonly ShapedTable[]): Promise<Step[]> {
  const existing = (await executor.execute('select nspname from pg_namespace')).rows.flat();
  return [...new Set(wanted.flatMap((table) => table.schema ?? []))]
    .filter((schema) => !existing.includes(schema))
    .map((schema) => ({ up: call('createSchema', schema), down: call('dropSchema', schema) }));
}

async function run(executor: Executor, steps: readonly Step[]): Promise<void> {
  const db = new MigrationDatabase(executor);
  for (const { up } of steps) if (up !== undefined) await runCall(db, up);
}
