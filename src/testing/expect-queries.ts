import { onStatement } from '../record/unit/statement-log.js';
import type { Awaitable } from '../support/types.js';
import { TestError } from './errors.js';

/**
 * Fails, listing the SQL, unless `run` makes that many queries, requests included. Gives what `run` gave.
 *
 * @example const page = await expectQueries({ atMost: 3 }, () => client.get('/posts'));
 */
export async function expectQueries<T>(
  expected: number | { readonly atMost: number },
  run: () => Awaitable<T>,
): Promise<T> {
  const statements: string[] = [];
  const stop = onStatement(({ sql }) => statements.push(sql));
  let result: T;
  try {
    result = await run();
  } finally {
    stop();
  }
  const isExact = typeof expected === 'number';
  if (isExact ? statements.length === expected : statements.length <= expected.atMost) return result;
  const wanted = isExact ? `${expected}` : `at most ${expected.atMost}`;
  const list = statements.map((sql, at) => `\n  ${at + 1}. ${sql}`).join('');
  throw new TestError(`The number of queries should be ${wanted}, but is ${statements.length}.${list}`);
}
