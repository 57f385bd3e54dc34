import { describe, expect, test } from 'vitest';
import { StoredValueError } from '../../src/values/errors.js';
import { resolveValueType } from '../../src/values/registry.js';
import { Priority } from './samples.js';

const json = resolveValueType('json');

describe('check refuses what PostgreSQL would refuse or change', () => {
  const loop: unknown[] = [];
  loop.push(loop, loop);

  test.each([
    ['string', 5, 'must be text'],
    ['string', 'x'.repeat(256), 'at most 255 characters'],
    ['string', '\udc00', 'incomplete'],
    ['integer', '5', 'whole number'],
    ['integer', 1.5, 'whole number'],
    ['integer', -(2 ** 31) - 1, 'between'],
    ['bigint', 5, 'bigint'],
    ['bigint', 2n ** 63n, 'between'],
    ['float', Number.NaN, 'number'],
    ['decimal', 1.5, 'given as text'],
    ['decimal', `0.${'0'.repeat(16_384)}`, '16383 decimal places'],
    ['boolean', 'false', 'true or false'],
    ['date', new Date(), 'given as text'],
    ['date', '2024-04-31', 'exists'],
    ['time', '09:00', 'with seconds'],
    ['datetime', new Date(Number.NaN), 'valid date'],
    ['datetime', new Date('0000-06-01T00:00Z'), 'years 1 to 9999'],
    ['json', { at: new Date() }, 'plain objects'],
    ['json', [undefined], 'plain objects'],
    ['json', { 'a\0': 1 }, 'null character'],
    ['json', { a: ['\ud800'] }, 'incomplete'],
    ['json', loop, 'nested'],
    ['binary', [1], 'binary'],
  ])('%s, case %#', (name, value, cause) => {
    expect(resolveValueType(name).check(value)).toContain(cause);
  });

  test('a decimal is measured by its value, not by its zeros', () => {
    const rate = resolveValueType('decimal', { precision: 2, scale: 2 });
    expect(rate.check('00.500')).toBeUndefined();
    expect(rate.check('0.001')).toBe('must have at most 2 decimal places');
    expect(rate.check('1')).toBe('must be greater than -1 and less than 1');
  });

  test('an optional JSON property may be undefined', () => {
    expect(json.check({ theme: undefined })).toBeUndefined();
  });
});

describe('equals compares by content', () => {
  const id = '123e4567-e89b-12d3-a456-426614174000';

  test.each([
    ['decimal', '1.5', '01.50', '15'],
    ['decimal', '0', '-0.0', 'NaN'],
    ['uuid', id, id.toUpperCase(), id.replace('1', '2')],
    ['time', '10:00:00', '10:00:00.000', '10:00:00.001'],
    ['datetime', new Date(5), new Date(5), new Date(6)],
    ['binary', new Uint8Array([1]), Buffer.from([1]), new Uint8Array([1, 0])],
    ['json', { a: 1, b: [{ c: 2 }] }, { b: [{ c: 2 }], a: 1, d: undefined }, { a: 1, b: [{ c: '2' }] }],
    ['json', [1, 2], [1, 2], [2, 1]],
    ['json', {}, {}, []],
  ])('%s %j', (name, value, equal, different) => {
    const type = resolveValueType(name);
    expect([type.equals!(value, equal), type.equals!(value, different)]).toEqual([true, false]);
  });
});

describe('reading from the database', () => {
  test.each([
    ['datetime', () => new Date(5), (value) => value.setTime(6)],
    ['json', () => ({ list: [1] }), (value) => value.list.push(2)],
    ['binary', () => Buffer.from([1]), (value) => value.fill(9)],
  ])('changing a %s in place leaves the stored value alone', (name, make, change) => {
    const stored = make();
    change(resolveValueType(name).fromDatabase!(stored));
    expect(stored).toEqual(make());
  });

  test('an integer reads an int8 column while that is exact', () => {
    const integer = resolveValueType('integer');
    expect(integer.fromDatabase!(5_000_000_000n)).toBe(5_000_000_000);
    expect(() => integer.fromDatabase!(2n ** 53n + 1n)).toThrow(/9007199254740993.*"bigint"/);
  });

  test('a bigint reads an int4 column', () => {
    expect(resolveValueType('bigint').fromDatabase!(5)).toBe(5n);
  });

  test('a datetime refuses a column that holds something else', () => {
    expect(() => resolveValueType('datetime').fromDatabase!('soon')).toThrow(StoredValueError);
  });
});

describe('a numeric TypeScript enum', () => {
  test('stores its numbers', () => {
    const type = resolveValueType('enum', { values: Priority });
    expect(type).toMatchObject({ sqlType: 'integer', choices: [-1, 0, 10] });
    expect(type.check('High')).toBe('must be one of: Low, Normal, High');
  });

  test('stores its names when asked, and names a stored one that it lacks', () => {
    const type = resolveValueType('enum', { values: Priority, storeAs: 'text' });
    expect([type.sqlType, type.toDatabase!(Priority.High)]).toEqual(['text', 'High']);
    expect(() => type.fromDatabase!('Urgent')).toThrow(/"Urgent".*Low, Normal, High/);
  });
});

test('values that JSON cannot write become text', () => {
  expect(resolveValueType('bigint').toJSON!(2n ** 60n)).toBe('1152921504606846976');
  expect(resolveValueType('binary').toJSON!(new Uint8Array([0, 1, 2, 3]).subarray(1))).toBe('AQID');
});
