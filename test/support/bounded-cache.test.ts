import { expect, test, vi } from 'vitest';
import { BoundedCache } from '../../src/support/bounded-cache.js';

test('keeps what is in use, and forgets the rest', () => {
  const cache = new BoundedCache<string>({ most: 10, longestKey: 10 });
  const compute = vi.fn((key: string) => key.toUpperCase());
  const timesComputed = (key: string) => compute.mock.calls.filter(([each]) => each === key).length;
  cache.get('once', compute);
  for (let n = 0; n < 100; n++)
    expect([cache.get(`k${n}`, compute), cache.get('often', compute)]).toEqual([`K${n}`, 'OFTEN']);
  cache.get('once', compute);
  expect([timesComputed('often'), timesComputed('once')]).toEqual([1, 2]);
});

test.each([
  ['a long key', 'eleven long', 1],
  ['undefined', 'short', undefined],
])('does not keep %s', (_, key, value) => {
  const cache = new BoundedCache<number>({ most: 10, longestKey: 10 });
  const compute = vi.fn(() => value);
  expect([cache.get(key, compute), cache.get(key, compute)]).toEqual([value, value]);
  expect(compute).toHaveBeenCalledTimes(2);
});
