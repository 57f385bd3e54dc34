import { expect, test } from 'vitest';
import { hiddenField } from '../../src/support/hidden-field.js';

test.each([{}, Object.freeze({})])('each field keeps its own value on an object, out of sight', (holder) => {
  const [first, second] = [hiddenField<number>(), hiddenField<number>()];
  first.set(holder, 1);
  expect([first.get(holder), second.get(holder), first.get({}), Reflect.ownKeys(holder)]).toEqual([
    1,
    undefined,
    undefined,
    [],
  ]);
});
