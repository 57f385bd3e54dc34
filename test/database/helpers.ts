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
