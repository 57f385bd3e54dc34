import fc from 'fast-check';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import type { Database } from '../../src/database/types.js';
import { openTestDatabase } from '../support/database.js';
import { same, samples, ZONES } from './samples.js';

let database: Database;

beforeAll(async () => {
  database = await openTestDatabase();
});
afterEach(() => vi.unstubAllEnvs());

const nearlyRight = fc.string({
  unit: fc.constantFrom(...'0123456789-+.,:eTZ/ "[]{}\\１−\0\ud800'.split('')),
});

describe.each(samples)('$title', ({ type, values }) => {
  test.each(ZONES)('reads back what it formats, in %s', (zone) => {
    vi.stubEnv('TZ', zone);
    const property = fc.property(values, (value) => {
      expect(type.check(value)).toBeUndefined();
      const parsed = type.parse(type.format(value));
      expect('value' in parsed && same(type, parsed.value, value)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each(ZONES)('comes back from the database unchanged, in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    const property = fc.asyncProperty(values, async (value) => {
      const parameter = type.toDatabase ? type.toDatabase(value) : value;
      const { rows } = await database.execute(`select $1::${type.sqlType}`, [parameter]);
      const stored = rows[0]![0];
      expect(same(type, type.fromDatabase ? type.fromDatabase(stored) : stored, value)).toBe(true);
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('parses any text to a problem or to a value that passes its check', () => {
    const damaged = fc
      .tuple(values, fc.nat(30), nearlyRight)
      .map(
        ([value, at, junk]) =>
          type.format(value).slice(0, at) + junk.slice(0, 1) + type.format(value).slice(at + 1),
      );
    const property = fc.property(fc.oneof(fc.string({ unit: 'binary' }), nearlyRight, damaged), (text) => {
      const parsed = type.parse(text);
      expect('problem' in parsed ? /^(must|is|has) /.test(parsed.problem) : !type.check(parsed.value)).toBe(
        true,
      );
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });

  test('checks and compares a value of any kind without throwing', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withTypedArray: true,
      withNullPrototype: true,
    });
    const property = fc.property(anything, values, (stray, value) => {
      expect(type.check(stray) === undefined || !same(type, stray, value)).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  test('refuses very long input', () => {
    expect(type.parse('1'.repeat(10_000_001))).toEqual({
      problem: expect.stringMatching(/^must be at most \d+ characters$/),
    });
  });
});
