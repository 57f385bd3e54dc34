import type { Awaitable } from '../../support/types.js';
import { MigrationError } from '../errors.js';
import type { MigrationDatabase } from './migration-database.js';

/** A migration file's exports, with the file's name. */
export interface Migration {
  /** The file's name without its extension. */
  readonly name: string;
  readonly up: (db: MigrationDatabase) => Awaitable<unknown>;
  readonly down?: ((db: MigrationDatabase) => Awaitable<unknown>) | undefined;
  /** `false` to run outside a transaction. */
  readonly transaction?: boolean | undefined;
  /** The name of the connection that it is for. Default: `default`. */
  readonly database?: string | undefined;
}

/** Checks all migrations, and gives those of one connection in the order in which they run. */
export function migrationsFor(migrations: readonly Migration[], connection: string): Migration[] {
  const names = new Set<string>();
  for (const { name, up } of migrations) {
    if (typeof up !== 'function') {
      throw new MigrationError(`The migration ${name} has no "up". Add "export async function up(db)".`);
    }
    if (names.has(name)) throw new MigrationError(`Two migrations are called ${name}. Remove or rename one.`);
    names.add(name);
  }
  // By code unit, so that the order is the same in every locale.
  return migrations
    .filter((migration) => (migration.database ?? 'default') === connection)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
