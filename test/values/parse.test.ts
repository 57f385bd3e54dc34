import { describe, expect, test } from 'vitest';
import { resolveValueType } from '../../src/values/registry.js';
import { Priority } from './samples.js';

const types = {
  money: resolveValueType('decimal', { precision: 6, scale: 2 }),
  code: resolveValueType('string', { length: 3 }),
  status: resolveValueType('enum', { values: ['draft', 'public', 'mb', 'MB'] }),
  priority: resolveValueType('enum', { values: Priority }),
  size: resolveValueType('enum', { values: { Small: 's', Large: 'l' } }),
};
const typeOf = (name: string) => types[name] ?? resolveValueType(name);

describe('input as people type it gives the clean value', () => {
  test.each([
    ['code', ' a ', ' a '],
    ['code', '😀😀😀', '😀😀😀'],
    ['text', ' a\r\nb\r\n', ' a\nb\n'],
    ['uuid', ' 123E4567-E89B-12D3-A456-426614174000\n', '123e4567-e89b-12d3-a456-426614174000'],
    ['integer', '\u00a0 42\u202f', 42],
    ['integer', '−１２\u3000', -12],
    ['integer', '\ufeff\u200e+007', 7],
    ['integer', '-0', 0],
    ['integer', '-2147483648', -2147483648],
    ['bigint', '9979174442646823', 9979174442646823n],
    ['float', '.5', 0.5],
    ['float', '－１．５E3', -1500],
    ['decimal', '+001.500', '1.500'],
    ['decimal', '1000000000000000001.000000000000000001', '1000000000000000001.000000000000000001'],
    ['money', '.5', '0.50'],
    ['money', '-0', '0.00'],
    ['money', '1.5000', '1.50'],
    ...['on', 'YES', ' 1 ', 'True'].map((text) => ['boolean', text, true]),
    ...['Off', 'no', '０', 'false'].map((text) => ['boolean', text, false]),
    ['date', '２０２４－０２－２９', '2024-02-29'],
    ['date', '2024/1/5', '2024-01-05'],
    ['time', '9:05', '09:05:00'],
    ['time', '23:59:59.500', '23:59:59.5'],
    ['datetime', '2024-09-11T14:20', new Date('2024-09-11T14:20:00Z')],
    ['datetime', '2024-09-11T14:20+0200', new Date('2024-09-11T12:20:00Z')],
    ['datetime', '2024-09-11\u00a014:20:05.5 −03:30', new Date('2024-09-11T17:50:05.500Z')],
    ['datetime', '2024-09-11t14:20:05.123000z', new Date('2024-09-11T14:20:05.123Z')],
    [
      'json',
      '\ufeff {"id": "a\\"9979174442646823", "n": 0.12345678901234567}',
      { id: 'a"9979174442646823', n: 0.12345678901234566 },
    ],
    ['binary', ' AQ\r\nID\n', new Uint8Array([1, 2, 3])],
    ['binary', '-_8', new Uint8Array([251, 255])],
    ['status', ' DRAFT\u00a0', 'draft'],
    ['status', ' MB ', 'MB'],
    ['priority', 'high', Priority.High],
    ['priority', '−1', Priority.Low],
    ['size', 'LARGE', 'l'],
  ] as [string, string, unknown][])('%s reads %j', (name, text, value) => {
    expect(typeOf(name).parse(text)).toStrictEqual({ value });
  });
});

describe('text that could be misread gives a problem that names the cause', () => {
  test.each([
    ['code', 'abcd', 'at most 3 characters'],
    ['text', 'a\0', 'null character'],
    ['text', 'a\ud800', 'incomplete Unicode character'],
    ['uuid', '123e4567-e89b-12d3-a456-42661417400', 'must be a UUID'],
    ...['abc', '0x10', '1e3', '12abc', '10²', ' ', 'NaN'].map((text) => ['integer', text, 'whole number']),
    ...['12,345', '12.000', '12 345'].map((text) => ['integer', text, 'no commas, points or spaces']),
    ['integer', '2147483648', 'between -2147483648 and 2147483647'],
    ['bigint', '99999999999999999999', 'and 9223372036854775807'],
    ...['Infinity', '0x10', '.', '1e'].map((text) => ['float', text, 'must be a number']),
    ['float', '1,5', 'only a decimal point'],
    ['float', '1e999', 'too large'],
    ['float', '1e-999', 'too close to zero'],
    ['float', '9979174442646823', 'more digits'],
    ...['12,345', '125,00', '1.234,50', '1.234.567'].map((text) => ['money', text, 'only a decimal point']),
    ['money', '0.001', 'at most 2 decimal places'],
    ['money', '1.500', 'at most 2 decimal places'],
    ['money', '10000', 'at most 4 digits before'],
    ['decimal', 'NaN', 'must be a number'],
    ['boolean', '2', 'yes or no'],
    ...['01/02/2024', '1.2.24'].map((text) => ['date', text, 'start with the year, as in 2024-12-31']),
    ...['2023-02-29', '1900-02-29', '0000-01-01', '2024-13-01'].map((text) => ['date', text, 'exists']),
    ['date', '2024-01-01T10:00', 'such as 2024-12-31'],
    ...['24:00', '12:60', '12:00:60', '2:30 pm', '1430'].map((text) => ['time', text, '24-hour clock']),
    ['datetime', '01/02/2024 10:00', 'start with the year'],
    ['datetime', '2024-01-02', 'date and time'],
    ['datetime', '2024-02-30T10:00', 'exists'],
    ['datetime', '2024-01-02T25:00', '24-hour clock'],
    ['datetime', '2024-01-02T10:00+25:00', 'offset'],
    ['datetime', '2024-01-02T10:00:00.1234Z', 'millisecond'],
    ['datetime', '0001-01-01T00:00+01:00', 'years 1 to 9999'],
    ['json', "{'a': 1}", 'valid JSON'],
    ['json', '{"id": -9979174442646823}', 'put it in quotes'],
    ['json', '[1e999]', 'finite'],
    ['json', '"\\u0000"', 'null character'],
    ...['AQ I', 'AQID!', 'A'].map((text) => ['binary', text, 'Base64']),
    ['status', 'Mb', 'one of: draft, public, mb, MB'],
    ['status', 'constructor', 'one of'],
    ['priority', '5', 'one of: Low, Normal, High'],
  ] as [string, string, string][])('%s refuses %j', (name, text, cause) => {
    expect(typeOf(name).parse(text)).toEqual({ problem: expect.stringContaining(cause) });
  });

  test('a JSON number with millions of digits is a problem, not a crash', () => {
    expect(typeOf('json').parse('1'.repeat(9_000_000))).toHaveProperty('problem');
  });

  test('JSON that is nested without end is a problem, not a crash', () => {
    const text = '['.repeat(100_000) + ']'.repeat(100_000);
    expect(typeOf('json').parse(text)).toHaveProperty('problem');
  });
});

test.each([
  ['2024-09-11T14:20:00.000Z', '2024-09-11T14:20'],
  ['2024-09-11T14:00:00.000Z', '2024-09-11T14:00'],
  ['2024-09-11T14:20:05.000Z', '2024-09-11T14:20:05'],
  ['2024-09-11T14:20:00.050Z', '2024-09-11T14:20:00.050'],
])('a datetime of %s is formatted for a datetime-local control, with no zone', (instant, text) => {
  expect(typeOf('datetime').format(new Date(instant))).toBe(text);
});
