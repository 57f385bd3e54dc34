import fc from 'fast-check';
import { expect, test } from 'vitest';
import { constraintName, qualifiedName, quoteIdentifier, quoteLiteral } from '../../src/database/sql.js';

test('a short constraint name is plain, and a long one has a stable hash', () => {
  expect(constraintName('links', ['owner_id'], 'fkey')).toBe('links_owner_id_fkey');
  expect(constraintName('t'.repeat(60), ['owner_id'], 'fkey')).toBe(`${'t'.repeat(49)}_6ffc1125_fkey`);
});

test('constraint names fit in any script, and stay apart', () => {
  const fits = fc.property(fc.string({ unit: 'grapheme', maxLength: 80, size: 'max' }), (table) => {
    const name = constraintName(table, ['a'], 'idx');
    expect(Buffer.byteLength(name)).toBeLessThanOrEqual(63);
    expect(Buffer.from(name).toString()).toBe(name);
    expect(name).not.toBe(constraintName(table, ['b'], 'idx'));
  });
  fc.assert(fits, { seed: 1 });
});

test('names are quoted, and one that PostgreSQL would cut short is refused', () => {
  expect(qualifiedName('sales', 'a"b')).toBe('"sales"."a""b"');
  expect(() => quoteIdentifier('é'.repeat(32))).toThrow('1 to 63 bytes');
});

test('a negative literal cannot start a comment', () => {
  expect(`1-${quoteLiteral(-1)}`).toBe('1-(-1)');
});
