import type {
  ColumnDefinition,
  ForeignKeyDefinition,
  TableDefinition,
} from '../../src/database/schema/definitions.js';
import type { Executor } from '../../src/database/types.js';

/** The first column of the first row. */
export async function valueOf(executor: Executor, sql: string, parameters?: unknown[]): Promise<any> {
  return (await executor.execute(sql, parameters)).rows[0]?.[0];
}

/** The first column of every row. */
export async function columnOf(executor: Executor, sql: string): Promise<any[]> {
  return (await executor.execute(sql)).rows.map((row) => row[0]);
}

/** The error that a promise rejects with. */
export function failureOf(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure')),
    (error) => error,
  );
}

export function recordingLog() {
  const lines: string[] = [];
  const write = (details: object, message: string) =>
    void lines.push(`${message} ${JSON.stringify(details)}`);
  return { lines, log: { info: write, warn: write, error: write } };
}

/** A table keyed by an identity `id`, with further columns given as a type (`?` for nullable) or in full. */
export function table(
  name: string,
  columns: Record<string, string | (Partial<ColumnDefinition> & { type: string })> = {},
  rest: Partial<TableDefinition> = {},
): TableDefinition {
  const all = Object.entries({ id: { type: 'integer', identity: true }, ...columns } as typeof columns);
  return {
    name,
    columns: all.map(([name, column]) =>
      typeof column === 'string'
        ? { name, type: column.replace('?', ''), nullable: column.endsWith('?') }
        : { name, nullable: false, ...column },
    ),
    primaryKey: ['id'],
    foreignKeys: [],
    indexes: [],
    checks: [],
    ...rest,
  };
}

export function foreignKey(from: string, column: string, to: string, schema?: string): ForeignKeyDefinition {
  const references = { schema, table: to, columns: ['id'] };
  return { name: `${from}_${column}_fkey`, columns: [column], references, onDelete: 'no action' };
}

export function emptyDatabase(executor: Executor): Promise<void> {
  return executor.executeScript(
    'drop schema if exists public, sales, "Odd name" cascade; create schema public',
  );
}
