import { setImmediate as nextTurn } from 'node:timers/promises';
import { CONNECTION_SETUP, NO_TIME_OUT } from '../drivers/driver.js';
import { reasonOf, isServerError } from '../drivers/translate-error.js';
import { MigrationError, SchemaMismatchError } from '../errors.js';
import { inTransaction } from '../in-transaction.js';
import type { DedicatedConnection, Executor } from '../types.js';
import { type CreationListener, MigrationDatabase } from './migration-database.js';
import type { Migration } from './migration.js';

export interface RunOptions {
  /** Notes the outcome, in the same transaction. */
  readonly record?: (executor: Executor) => Promise<unknown>;
  readonly onCreate?: CreationListener;
}

/** Runs one migration in one direction, in a transaction unless it opts out. */
export async function runMigration(
  connection: DedicatedConnection,
  migration: Migration,
  direction: 'up' | 'down',
  { record, onCreate }: RunOptions = {},
): Promise<void> {
  const run = async (executor: Executor): Promise<void> => {
    await awaitingAll(executor, async (watched) =>
      migration[direction]?.(new MigrationDatabase(watched, onCreate)),
    );
    // A dump empties search_path, for one, and the next migration must not depend on its company.
    await executor.executeScript(`reset role; reset all; ${CONNECTION_SETUP} ${NO_TIME_OUT}`);
    await record?.(executor);
  };
  const atomic = migration.transaction !== false;
  try {
    await (atomic ? inTransaction(connection, run) : run(connection));
  } catch (cause) {
    const subject = `${direction === 'up' ? 'The' : 'Rolling back the'} migration ${migration.name}`;
    const state = atomic ? '' : ' It ran with no transaction, so undo what it did before you run it again.';
    throw new MigrationError(`${subject} failed: ${explain(cause)}${state}`, { cause });
  }
}

function explain(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  if (!isServerError(cause)) return reasonOf(error);
  // The usual advice, to migrate, is no help here.
  if (error instanceof SchemaMismatchError) return `${cause.message}. Check the name.`;
  if (cause.code === '25001') return `${cause.message}. Add "export const transaction = false".`;
  return reasonOf(error);
}

/** Fails if `work` leaves statements running, which would otherwise be cut off by the commit. */
async function awaitingAll(executor: Executor, work: (watched: Executor) => Promise<unknown>): Promise<void> {
  const running = new Set<Promise<unknown>>();
  const watch = <T>(statement: Promise<T>): Promise<T> => {
    const forget = (): boolean => running.delete(over);
    const over: Promise<unknown> = statement.then(forget, forget);
    running.add(over);
    return statement;
  };
  await work({
    execute: (sql, parameters) => watch(executor.execute(sql, parameters)),
    executeScript: (sql) => watch(executor.executeScript(sql)),
  });
  if (running.size === 0) return;
  while (running.size > 0) {
    await Promise.all(running);
    await nextTurn();
  }
  throw new MigrationError(
    'It ended while a statement was still running. Put "await" before each call on db.',
  );
}
