import { InvalidArgumentError } from '../../support/errors.js';
import { isPlainObject } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { rulesOf } from '../../validation/declarations.js';
import { assignRelation } from '../associations/handles.js';
import type { ColumnField, EmbeddedField, Mapping } from '../mapping/mapping.js';
import { fieldOf, isRelation } from '../mapping/navigation.js';
import type { Fields } from './columns.js';
import type { RecordState } from './record-state.js';
import { stateOf } from './state-of.js';
import { collectionOf } from './value-collections.js';

/** Makes a new record, with its defaults and then `values`. */
export function build(mapping: Mapping, values: object): RecordState {
  const state = stateOf(mapping.instantiate(), mapping);
  applyDefaults(state);
  assign(state, values);
  return state;
}

/** Sets properties by name. `undefined` leaves one alone; an embedded value may be given in part. */
export function assign(state: RecordState, values: object): void {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new InvalidArgumentError(
      `The values of a ${state.mapping.name} must be an object of its properties.`,
    );
  }
  const record = state.record as Fields;
  for (const name of Object.keys(values)) {
    const value = (values as Fields)[name];
    if (value === undefined) continue;
    if (!state.mapping.fields.has(name) && isUnmappedField(record, name)) {
      record[name] = value;
      continue;
    }
    const field = fieldOf(state.mapping, name);
    if (isRelation(field)) assignRelation(state, field, value);
    else record[name] = field.kind === 'embedded' ? embeddedValue(field, record[name], value) : value;
  }
}

/** Gives each property of a new record that has no value the one that its mapping implies. */
export function applyDefaults(state: RecordState): void {
  const record = state.record as Fields;
  fillBlanks(record, state.mapping.columnFields);
  for (const field of state.mapping.valuesFields) record[field.name] ??= collectionOf(field, []);
}

function fillBlanks(holder: Fields, fields: Iterable<ColumnField>): void {
  for (const field of fields) {
    if (holder[field.name] === undefined) holder[field.name] = defaultOf(field);
    const value = holder[field.name];
    if (field.kind === 'embedded' && value) fillBlanks(value as Fields, field.fields.values());
  }
}

function defaultOf(field: ColumnField): unknown {
  if (field.kind === 'embedded') return field.nullable ? null : field.instantiate();
  const { options, nullable } = field.column;
  if (options.default === undefined) return nullable && options.defaultSql === undefined ? null : undefined;
  // Each record needs its own copy of a list, an object or a date.
  const isShared =
    Array.isArray(options.default) || isPlainObject(options.default) || options.default instanceof Date;
  return isShared ? structuredClone(options.default) : options.default;
}

function embeddedValue(field: EmbeddedField, current: unknown, value: unknown): unknown {
  if (!isPlainObject(value)) return value;
  // A copy, because two records may share the present value.
  const holder = field.instantiate() as Fields;
  if (current) for (const name of field.fields.keys()) holder[name] = (current as Fields)[name];
  fillBlanks(holder, field.fields.values());
  for (const [name, part] of Object.entries(value)) {
    const inner = fieldOf({ name: field.type.name, fields: field.fields }, name);
    if (part !== undefined)
      holder[name] = inner.kind === 'embedded' ? embeddedValue(inner, holder[name], part) : part;
  }
  return holder;
}

/** A field or setter that the class has but does not store, such as a password before it is hashed. */
function isUnmappedField(record: object, name: string): boolean {
  if (Object.hasOwn(record, name)) return true;
  for (
    let holder = Object.getPrototypeOf(record);
    holder !== Object.prototype;
    holder = Object.getPrototypeOf(holder)
  ) {
    if (Object.getOwnPropertyDescriptor(holder, name)?.set !== undefined) return true;
  }
  return rulesOf(record.constructor as AbstractClass).has(name);
}
