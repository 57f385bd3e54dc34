import type { Executor, StatementResult } from '../../database/types.js';
import { queryChannel } from '../../support/channels.js';
import { runReporting } from '../connection.js';
import { Listeners } from '../listeners.js';
import { ambient, withAmbient } from './ambient.js';

/** One statement that was run. Beginning and ending transactions and savepoints is not counted. */
export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly durationMs: number;
  /** Why it failed, if it did. */
  readonly error?: unknown;
}

const listeners = new Listeners<(statement: Statement) => unknown>();

/**
 * Tells `listener` of every statement, in the context of the work that ran it.
 * Gives the function that stops it.
 *
 * @example
 * ```ts
 * const stop = onStatement(({ sql, durationMs }) => console.log(durationMs, sql));
 * ```
 */
export function onStatement(listener: (statement: Statement) => unknown): () => void {
  return listeners.add(listener);
}

/**
 * Gives the statements that `run` ran, and none of those that ran beside it.
 *
 * @example expect(await recordQueries(() => renderList())).toHaveLength(2)
 */
export async function recordQueries(run: () => unknown): Promise<Statement[]> {
  const statements: Statement[] = [];
  await withAmbient({ recorders: [...ambient().recorders, statements] }, async () => await run());
  return statements;
}

type Timed = (executor: Executor) => Promise<StatementResult>;

/** Reports a statement. `run` may wait for its turn first: only the call of `timed` is on the clock. */
export function logged(
  sql: string,
  parameters: readonly unknown[],
  run: (timed: Timed) => Promise<StatementResult>,
): Promise<StatementResult> {
  const { recorders } = ambient();
  if (recorders.length === 0 && listeners.all.length === 0 && !queryChannel.hasSubscribers) {
    return run((executor) => executor.execute(sql, parameters));
  }
  let start: number | undefined;
  const report = (outcome: { error?: unknown }): void => {
    if (start === undefined) return;
    const statement = { sql, parameters, durationMs: performance.now() - start, ...outcome };
    for (const recorder of recorders) recorder.push(statement);
    queryChannel.publish(statement);
    for (const listener of listeners.all)
      void runReporting('A statement listener', () => listener(statement));
  };
  const result = run((executor) => {
    start = performance.now();
    return executor.execute(sql, parameters);
  });
  void result.then(
    () => report({}),
    (error: unknown) => report({ error }),
  );
  return result;
}
