import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { InvalidArgumentError, type Retry, retry } from '../../src/support/index.js';

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers().restoreAllMocks());

/** Runs an action that always fails, and gives the time of each attempt. */
async function attemptTimes(policy: Retry, error: unknown = new Error('failed')) {
  const times: number[] = [];
  const outcome = policy
    .run(() => {
      times.push(Date.now());
      throw error;
    })
    .catch((thrown) => thrown);
  await vi.runAllTimersAsync();
  expect(await outcome).toBe(error);
  return times;
}

test('gives the first success', async () => {
  const action = vi.fn().mockRejectedValueOnce(new Error('once')).mockResolvedValue('done');
  expect(await retry().run(action)).toBe('done');
  expect(action.mock.calls).toEqual([[1], [2]]);
});

test('rethrows the last error', async () => {
  const run = retry()
    .times(4)
    .run((attempt) => Promise.reject(new Error(`attempt ${attempt}`)));
  await expect(run).rejects.toThrow('attempt 4');
});

test('makes three attempts with no wait, and deriving a policy leaves the first alone', async () => {
  const policy = retry();
  policy.times(9).on(RangeError).backOff();
  expect(await attemptTimes(policy)).toEqual([0, 0, 0]);
});

test('retries only the named classes and their subclasses', async () => {
  class TooFar extends RangeError {}
  const policy = retry().on(RangeError).on(SyntaxError);
  expect(await attemptTimes(policy, new TooFar())).toHaveLength(3);
  expect(await attemptTimes(policy, new SyntaxError())).toHaveLength(3);
  expect(await attemptTimes(policy, new TypeError())).toHaveLength(1);
});

test('a predicate must agree as well as the class', async () => {
  const policy = retry()
    .times(9)
    .on(RangeError)
    .when(async (_error, attempt) => attempt < 2);
  expect(await attemptTimes(policy, new RangeError())).toHaveLength(2);
  expect(await attemptTimes(policy, new TypeError())).toHaveLength(1);
});

test('waits grow up to their limit, and none follows the last attempt', async () => {
  const policy = retry().times(5).backOff({ initialMs: 100, factor: 3, maxMs: 1000, jitter: false });
  expect(await attemptTimes(policy)).toEqual([0, 100, 400, 1300, 2300]);
  expect(Date.now()).toBe(2300);
});

test('jitter cuts a wait by up to half', async () => {
  vi.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(0.5);
  expect(await attemptTimes(retry().backOff())).toEqual([0, 50, 125]);
});

test.each([
  () => retry().times(0),
  () => retry().times(1.5),
  () => retry().on(undefined as never),
  () => retry().backOff({ initialMs: -1 }),
  () => retry().backOff({ factor: 0.5 }),
  () => retry().backOff({ maxMs: Infinity }),
])('a policy that cannot work is refused, case %#', (build) => {
  expect(build).toThrow(InvalidArgumentError);
});
