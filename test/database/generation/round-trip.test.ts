import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planMigration, type PlanOptions } from '../../../src/database/generation/plan-migration.js';
import { printMigration } from '../../../src/database/generation/print-migration.js';
import { inTransaction } from '../../../src/database/in-transaction.js';
import { Migrator } from '../../../src/database/migrations/migrator.js';
import { createStatements } from '../../../src/database/schema/ddl.js';
import type { TableDefinition } from '../../../src/database/schema/definitions.js';
import { readSchema } from '../../../src/database/schema/read-schema.js';
import { shapeTables } from '../../../src/database/schema/shapes.js';
import { openTestDatabase, temporaryFolder } from '../../support/database.js';
import { emptyDatabase } from '../helpers.js';
import { importMigration } from './helpers.js';
import { schemaPairs } from './schemas.js';

test('generate, migrate, generate again finds no difference, and rollback gives the former schema', async () => {
  const db = await openTestDatabase();
  const folder = await temporaryFolder();

  const plan = async (options: PlanOptions) => {
    await emptyDatabase(db);
    return planMigration(db, options);
  };
  const generate = async (name: string, options: PlanOptions) => {
    const { steps, notes } = await plan(options);
    expect(notes).toEqual([]);
    return importMigration(folder, name, printMigration(steps, 'default'));
  };
  // All but the order of columns, which PostgreSQL cannot restore.
  const snapshot = async () => {
    const tables = await inTransaction(
      db,
      async (each) => shapeTables(each, await readSchema(each)),
      'rollback',
    );
    return tables.map(({ label, primaryKey, columns, constraints }) => ({
      label,
      primaryKey,
      columns: columns.map(({ canonical }) => JSON.stringify(canonical)).sort(),
      constraints: constraints.map(({ name, shape }) => `${name} ${shape}`).sort(),
    }));
  };
  const createdDirectly = async (tables: TableDefinition[]) => {
    await emptyDatabase(db);
    await db.executeScript(createStatements(tables).join(';'));
    return snapshot();
  };

  const roundTrip = fc.asyncProperty(schemaPairs, async ({ before, after, renames }) => {
    const first = await generate('1', { tables: before, migrations: [] });
    const second = await generate('2', { tables: after, migrations: [first], renames, allowDrop: true });
    expect((await plan({ tables: after, migrations: [first, second] })).steps).toEqual([]);

    const [former, latter] = [await createdDirectly(before), await createdDirectly(after)];
    await emptyDatabase(db);
    const migrator = new Migrator(db, [first, second]);
    await migrator.migrate();
    expect(await snapshot()).toEqual(latter);
    await migrator.rollback();
    expect(await snapshot()).toEqual(former);
    await migrator.rollback();
    expect(await snapshot()).toEqual([]);
  });
  await fc.assert(roundTrip, { seed: 24, numRuns: 20, endOnFailure: true });

  const formatter = ['node_modules/oxfmt/bin/oxfmt', '--config=.oxfmtrc.json', '--list-different', folder];
  expect(execFileSync(process.execPath, formatter, { encoding: 'utf8' })).toBe('');
}, 240_000);
