import { expect, test } from 'vitest';
import { fillRandom } from '../../src/http/random-bytes.js';

test('no bytes are given out twice, however often the stock is renewed', () => {
  const drawn = Array.from({ length: 5000 }, () => fillRandom(Buffer.alloc(16)).toString('hex'));
  expect(new Set(drawn).size).toBe(5000);
});
