import { defineValueType, type JsonValue, type ValueOf, ValueTypeError } from 'railkeep';
import { expect, expectTypeOf, test } from 'vitest';
import { resolveValueType } from '../../src/values/registry.js';
import type { Priority } from './samples.js';

declare module 'railkeep' {
  interface ValueTypes {
    percentage: number;
  }
}

test.each([
  ['string', {}, 'varchar(255)', { type: 'text', maxlength: 255 }],
  ['decimal', {}, 'numeric', { type: 'number', step: 'any' }],
  ['decimal', { precision: 5 }, 'numeric(5,0)', { type: 'number', step: '1' }],
  ['decimal', { precision: 5, scale: 2, nullable: true }, 'numeric(5,2)', { type: 'number', step: '0.01' }],
  ['datetime', {}, 'timestamptz(3)', { type: 'datetime-local', step: 'any' }],
])('%s with %j gives its column and its control', (name, options, sqlType, input) => {
  expect(resolveValueType(name, options)).toMatchObject({ sqlType, input });
});

test.each([
  ['strng', {}, 'Did you mean "string"?'],
  ['string', { precision: 2 }, 'no option "precision"'],
  ['text', { length: 2 }, 'use the type "string"'],
  ['string', { length: 0 }, 'from 1 to'],
  ['decimal', { scale: 2 }, 'needs a precision'],
  ['decimal', { precision: 2, scale: 3 }, 'from 0 to 2'],
  ['enum', {}, 'needs its choices'],
  ['enum', { values: [] }, 'needs its choices'],
  ['enum', { values: ['a', 1] }, 'all text'],
  ['enum', { values: [''] }, 'not blank'],
  ['enum', { values: [1.5] }, 'whole numbers'],
  ['enum', { values: ['a', 'a'] }, 'twice'],
  ['enum', { values: ['a'], storeAs: 'number' }, 'numeric TypeScript enum'],
  ['enum', { values: [1], storeAs: 'string' }, '"text" or "number"'],
])('%s with %j is refused, with the fix', (name, options: object, fix) => {
  expect(() => resolveValueType(name, options)).toThrow(ValueTypeError);
  expect(() => resolveValueType(name, options)).toThrow(fix);
});

test("a user's type is resolved with its options, and no name can be taken twice", () => {
  const create = ({ scale = 0 }) => ({
    sqlType: `numeric(5,${scale})`,
    parse: (text: string) => ({ value: Number.parseFloat(text) }),
    format: (value: number) => `${value}%`,
    check: () => undefined,
  });
  defineValueType('percentage', create);

  expect(resolveValueType('percentage', { scale: 1 }).sqlType).toBe('numeric(5,1)');
  expect(() => defineValueType('percentage', create)).toThrow('already a value type "percentage"');
  expect(() => defineValueType('integer', create)).toThrow(ValueTypeError);
});

test('ValueOf gives the type of a field', () => {
  interface Settings {
    theme: string;
  }
  expectTypeOf<ValueOf<'percentage'>>().toEqualTypeOf<number>();
  expectTypeOf<ValueOf<'datetime'>>().toEqualTypeOf<Date>();
  expectTypeOf<ValueOf<'enum', { values: readonly ['a', 'b'] }>>().toEqualTypeOf<'a' | 'b'>();
  expectTypeOf<ValueOf<'enum', { values: typeof Priority }>>().toEqualTypeOf<Priority>();
  expectTypeOf<Settings | Settings[] | JsonValue>().toExtend<ValueOf<'json'>>();
  expectTypeOf<bigint>().not.toExtend<ValueOf<'json'>>();
});
