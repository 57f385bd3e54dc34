import fc from 'fast-check';
import { resolveValueType } from '../../src/values/registry.js';
import type { ValueOptions, ValueType } from '../../src/values/value-type.js';

export enum Priority {
  Low = -1,
  Normal,
  High = 10,
}

const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'));
const instant = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const decimal = (whole: number, places: number) =>
  fc.stringMatching(new RegExp(String.raw`^-?\d{1,${whole}}(\.\d{1,${places}})?$`));
const priority = fc.constantFrom(Priority.Low, Priority.Normal, Priority.High);

const table: [string, ValueOptions, fc.Arbitrary<unknown>][] = [
  ['string', { length: 20 }, text],
  ['text', {}, text.filter((value) => !value.includes('\r\n'))],
  ['uuid', {}, fc.mixedCase(fc.uuid())],
  ['integer', {}, fc.integer()],
  [
    'float',
    {},
    fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.double({ min: 1e15, max: 1e22, noNaN: true }),
    ),
  ],
  ['bigint', {}, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['decimal', {}, decimal(40, 30)],
  ['decimal', { precision: 8, scale: 2 }, decimal(6, 2)],
  ['boolean', {}, fc.boolean()],
  ['date', {}, instant.map((value) => value.toISOString().slice(0, 10))],
  [
    'time',
    {},
    fc.tuple(instant, fc.constantFrom(19, 23)).map(([value, end]) => value.toISOString().slice(11, end)),
  ],
  [
    'datetime',
    {},
    fc.oneof(
      instant,
      instant.map((value) => new Date(new Date(value).setUTCSeconds(0, 0))),
    ),
  ],
  ['json', {}, fc.jsonValue()],
  ['binary', {}, fc.uint8Array()],
  [
    'enum',
    { values: ['draft', 'Draft', ' padded ', 'ｗｉｄｅ'] },
    fc.constantFrom('draft', 'Draft', ' padded ', 'ｗｉｄｅ'),
  ],
  ['enum', { values: Priority }, priority],
  ['enum', { values: Priority, storeAs: 'text' }, priority],
];

/** Every built-in type, with values from its whole range. */
export const samples = table.map(([name, options, values]) => {
  const type = resolveValueType(name, options);
  return { title: `${name} (${type.sqlType})`, type, values };
});

export const same = (type: ValueType, a: unknown, b: unknown) => type.equals?.(a, b) ?? a === b;

export const ZONES = ['Pacific/Kiritimati', 'America/Los_Angeles'];
