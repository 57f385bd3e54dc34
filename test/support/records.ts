import { afterAll, beforeAll, beforeEach } from 'vitest';
import {
  connect,
  type ConnectOptions,
  createSchema,
  recordQueries,
  runSql,
  sql,
} from '../../src/record/index.js';
import type { AbstractClass } from '../../src/support/types.js';
import { testDatabaseConfig } from './database.js';

/** Connects to a fresh database with the tables of `models`, which are emptied before each test. */
export function useModels(models: AbstractClass[], options: ConnectOptions = {}) {
  const logged: unknown[] = [];
  let connection;
  beforeAll(async () => {
    const log = { info() {}, warn() {}, error: (details) => logged.push(details.err) };
    connection = await connect({ ...(await testDatabaseConfig()), models, log, ...options });
    await createSchema(models);
  });
  beforeEach(async () => {
    logged.length = 0;
    await emptyTables();
  });
  afterAll(() => connection?.close());
  return { logged };
}

export async function emptyTables() {
  const [{ names }] = (await runSql(sql`
    select string_agg(format('%I.%I', schemaname, tablename), ', ') as names
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`)) as any;
  if (names) await runSql(sql`truncate ${sql.raw(names)} restart identity`);
}

/** The SQL of the statements that `run` makes. */
export async function sqlOf(run: () => unknown) {
  return (await recordQueries(run)).map((statement) => statement.sql);
}

/** The rows of a statement, as arrays. */
export async function rowsOf(text: string) {
  return (await runSql(sql.raw<object>(text))).map((row) => Object.values(row));
}

/** What `work` throws or rejects with. */
export async function failureOf(work: PromiseLike<unknown> | (() => unknown)): Promise<any> {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}

/** A promise, and the function that resolves it. */
export function signal() {
  let fire!: () => void;
  const fired = new Promise<void>((resolve) => (fire = resolve));
  return { fire, fired };
}
