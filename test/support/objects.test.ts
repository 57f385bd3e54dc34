import { expect, test, vi } from 'vitest';
import { getOrCreate, isPlainObject, isThenable, lineageOf } from '../../src/support/objects.js';

test('only literals and bare objects are plain', () => {
  expect([{}, Object.create(null)].map(isPlainObject)).toEqual([true, true]);
  expect([[], new Date(), null, 'a', () => {}].filter(isPlainObject)).toEqual([]);
});

test('any object with a then method is thenable', () => {
  // oxlint-disable-next-line unicorn/no-thenable -- a thenable is what is under test
  const withThen = (then: unknown) => ({ then });
  expect([Promise.resolve(), withThen(() => {})].map(isThenable)).toEqual([true, true]);
  expect([withThen(1), null, 'a'].filter(isThenable)).toEqual([]);
});

test('a lineage starts at the base class', () => {
  class Base {}
  class Derived extends Base {}
  expect(lineageOf(Derived)).toEqual([Base, Derived]);
});

test('an entry is created once, even a falsy one', () => {
  const map = new Map<string, number>();
  const create = vi.fn(() => 0);
  expect([getOrCreate(map, 'a', create), getOrCreate(map, 'a', create)]).toEqual([0, 0]);
  expect(create).toHaveBeenCalledOnce();
});
