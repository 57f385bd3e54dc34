import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pool } from '../../src/database/drivers/pool.js';
import { DatabaseUnavailableError } from '../../src/database/errors.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

function poolOf(size: number, open?: (number: number) => Promise<number>, close?: () => Promise<void>) {
  let opened = 0;
  const closed: number[] = [];
  const pool = new Pool<number>({
    size,
    waitMs: 1000,
    idleMs: 5000,
    open: () => (open ?? (async (number) => number))(++opened),
    close: async (item) => {
      closed.push(item);
      await close?.();
    },
    timedOut: (whileOpening) => new Error(whileOpening ? 'slow to open' : 'all in use'),
  });
  const outcome = async () => {
    try {
      return await pool.acquire();
    } catch (error) {
      return (error as Error).message;
    }
  };
  return { pool, closed, outcome };
}

test('a free connection is lent at once, and waiters are served in order', async () => {
  const { pool, outcome } = poolOf(2);
  expect(await Promise.all([outcome(), outcome()])).toEqual([1, 2]);
  const waiters = [outcome(), outcome()];
  pool.release(2);
  pool.release(1);
  expect(await Promise.all(waiters)).toEqual([2, 1]);
  pool.release(2);
  expect(pool.acquire()).toBe(2);
});

test('each waiter has its own full time', async () => {
  const { pool, outcome } = poolOf(1);
  await outcome();
  const early = outcome();
  await vi.advanceTimersByTimeAsync(600);
  const [middle, late] = [outcome(), outcome()];
  await vi.advanceTimersByTimeAsync(900);
  expect(await early).toBe('all in use');
  pool.release(1);
  expect(await middle).toBe(1);
  await vi.advanceTimersByTimeAsync(100);
  expect(await late).toBe('all in use');
});

test('a discarded connection makes room for a waiter, and is never lent again', async () => {
  const { pool, closed, outcome } = poolOf(1);
  await outcome();
  const waiter = outcome();
  pool.discard(1);
  pool.release(1);
  expect([await waiter, closed]).toEqual([2, [1]]);
  pool.release(2);
  pool.discard(2);
  expect(await outcome()).toBe(3);
});

test('a failure to open fails one waiter, and the next tries again', async () => {
  const { outcome } = poolOf(1, async (number) =>
    number < 3 ? Promise.reject(new Error('refused')) : number,
  );
  expect(await Promise.all([outcome(), outcome(), outcome()])).toEqual(['refused', 'refused', 3]);
});

test('a connection that opens after its waiter has given up serves the next', async () => {
  const { pool, outcome } = poolOf(1, (number) => new Promise((done) => setTimeout(done, 1500, number)));
  const waiter = outcome();
  await vi.advanceTimersByTimeAsync(1500);
  expect([await waiter, pool.acquire()]).toEqual(['slow to open', 1]);
});

test('an attempt that has outlived its waiter neither holds up nor fails the next', async () => {
  const slowly = (number: number) =>
    new Promise<number>((done, fail) =>
      number === 1 ? setTimeout(fail, 1100, new Error('stalled')) : setTimeout(done, 200, number),
    );
  const { outcome } = poolOf(2, slowly);
  const first = outcome();
  await vi.advanceTimersByTimeAsync(1000);
  const second = outcome();
  await vi.advanceTimersByTimeAsync(200);
  expect([await first, await second]).toEqual(['slow to open', 2]);
});

test('a replacement is not opened until the old connection has closed', async () => {
  const open = vi.fn(async (number: number) => number);
  const { pool, outcome } = poolOf(1, open, () => new Promise((done) => setTimeout(done, 100)));
  pool.discard(await pool.acquire());
  const waiter = outcome();
  await vi.advanceTimersByTimeAsync(99);
  expect(open).toHaveBeenCalledOnce();
  await vi.advanceTimersByTimeAsync(1);
  expect(await waiter).toBe(2);
});

test('only connections that stay unused are closed', async () => {
  const { pool, closed, outcome } = poolOf(2);
  await Promise.all([outcome(), outcome()]);
  pool.release(1);
  pool.release(2);
  await vi.advanceTimersByTimeAsync(3000);
  pool.release(await pool.acquire());
  await vi.advanceTimersByTimeAsync(3000);
  expect(closed).toEqual([1]);
  await vi.advanceTimersByTimeAsync(3000);
  expect(closed).toEqual([1, 2]);
});

test('closing ends what is on loan or still opening, and refuses everyone', async () => {
  const { pool, closed, outcome } = poolOf(
    2,
    (number) => new Promise((done) => setTimeout(done, 10, number)),
  );
  void outcome();
  await vi.advanceTimersByTimeAsync(10);
  const waiter = outcome();
  await pool.close();
  await vi.advanceTimersByTimeAsync(10);
  expect(await waiter).toMatch(/has been closed/);
  expect(closed).toEqual([1, 2]);
  expect(() => pool.acquire()).toThrow(DatabaseUnavailableError);
});
