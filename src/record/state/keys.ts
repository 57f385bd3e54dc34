import { isPlainObject } from '../../support/objects.js';
import { QueryError } from '../errors.js';
import type { Mapping, Typed } from '../mapping/mapping.js';
import { targetsOf } from '../mapping/navigation.js';
import { existingState, type RecordState } from './record-state.js';
import { fromStored, isNothing } from './stored-values.js';

/** The values of a key's columns, in order. */
export type Key = readonly unknown[];

/** Stands for a value that its column cannot hold, and that no row therefore has. */
export const NO_MATCH = Symbol('no match');

/**
 * Reads a value that a column is to be compared with. Text and numbers are converted, since keys come from
 * URLs and sessions. An object is refused: it may be a client's JSON, posing as a condition.
 */
export function operandOf({ operandType }: Typed, value: unknown, label: string): unknown {
  if (value === undefined) {
    throw new QueryError(
      `The value for ${label} is undefined. Leave the condition out, or pass null for no value.`,
    );
  }
  const problem = operandType.check(value);
  if (problem === undefined) return value;
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
    const parsed = value === '' ? undefined : operandType.parse(String(value));
    return parsed && 'value' in parsed ? parsed.value : NO_MATCH;
  }
  throw new QueryError(`The value for ${label} ${problem}. Convert it before passing it.`);
}

/** One value for a key that a Map can compare. */
export function identityOf(columns: readonly Typed[], key: Key): unknown {
  if (columns.length === 1) return identityPart(columns[0]!, key[0]);
  return JSON.stringify(columns.map((column, at) => String(identityPart(column, key[at]))));
}

function identityPart({ type, typeName }: Typed, value: unknown): unknown {
  if (typeName === 'uuid' && typeof value === 'string') return value.toLowerCase();
  return typeof value === 'object' && value !== null ? type.format(value) : value;
}

/** The key that stands in a row from position `start` on. */
export function keyInRow(columns: readonly Typed[], row: readonly unknown[], start = 0): Key {
  return columns.map((column, at) => fromStored(column.type, row[start + at]));
}

/** The identity of the key that stands in a row from position `start` on. */
export function identityInRow(columns: readonly Typed[], row: readonly unknown[], start = 0): unknown {
  if (columns.length > 1) return identityOf(columns, keyInRow(columns, row, start));
  return identityPart(columns[0]!, fromStored(columns[0]!.type, row[start]));
}

export const storedKey = (state: RecordState): Key => keyInRow(state.mapping.key, state.row);

/** Reads a key as programs give it: one value, or for a composite key an object or a list. */
export function parseKey(mapping: Mapping, given: unknown): Key | undefined {
  const parts = keyParts(mapping, given);
  if (parts.includes(null)) return undefined;
  const key = mapping.key.map((column, at) =>
    operandOf(column, parts[at], `${mapping.name}.${column.property}`),
  );
  return key.includes(NO_MATCH) ? undefined : key;
}

function keyParts(mapping: Mapping, given: unknown): Key {
  const state = typeof given === 'object' && given !== null ? existingState(given) : undefined;
  if (state?.mapping.rootType === mapping.rootType) {
    return state.isNew ? mapping.key.map(() => null) : storedKey(state);
  }
  if (isNothing(given)) return mapping.key.map(() => given);
  if (Array.isArray(given) && mapping.key.length > 1 && given.length === mapping.key.length) return given;
  const [first, ...others] = mapping.keyFields;
  if (others.length === 0)
    return first?.kind === 'reference' ? keyParts(targetsOf(first)[0]!, given) : [given];
  if (!isPlainObject(given)) {
    const names = mapping.keyFields.map((field) => field.name).join(', ');
    throw new QueryError(`${mapping.name} has a composite key. Give it as { ${names} }.`);
  }
  return mapping.keyFields.flatMap((field) =>
    field.kind === 'reference' ? keyParts(targetsOf(field)[0]!, given[field.name]) : [given[field.name]],
  );
}

/** A key as programs see it: one value, or an object for a composite key. */
export function publicKey(mapping: Mapping, key: Key): unknown {
  if (key.length === 1) return key[0];
  const entries = mapping.keyFields.map((field): [string, unknown] => {
    if (field.kind === 'value') return [field.name, key[field.column.index]];
    const parts = field.columns.map((column) => key[column.index]);
    return [field.name, publicKey(targetsOf(field)[0]!, parts)];
  });
  return entries.length === 1 ? entries[0]![1] : Object.fromEntries(entries);
}

/** A key for a message, cut short because it may be anything that a client sent. */
export function describeKey(key: unknown): string {
  if (Array.isArray(key)) return `(${key.map(describeKey).join(', ')})`;
  if (isPlainObject(key)) return describeKey(Object.values(key));
  return typeof key === 'string' ? JSON.stringify(key.slice(0, 60)) : String(key);
}

/** "Link 7", or "A new Link". */
export function describeRecord(state: RecordState): string {
  const { mapping } = state;
  return state.isNew
    ? `A new ${mapping.name}`
    : `${mapping.name} ${describeKey(publicKey(mapping, storedKey(state)))}`;
}
