import type { ValueType } from '../../values/value-type.js';
import { isSingle } from '../associations/handles.js';
import type { ColumnField, Reference, ValuesField } from '../mapping/mapping.js';
import type { Fields } from './columns.js';
import type { RecordState } from './record-state.js';
import { isNothing } from './stored-values.js';
import { entriesOf } from './value-collections.js';

/**
 * A record as JSON can hold it: its mapped properties that are not hidden, the keys of its references,
 * and the relations that were asked for by name. One that merely happens to be loaded is left out.
 */
export function serialize(state: RecordState, ancestors: readonly RecordState[] = []): Fields {
  const { mapping, unloaded } = state;
  const loaded = ({ name }: { name: string }): boolean => !unloaded?.has(name);
  const json = serializeFields(state.record as Fields, mapping.columnFields.filter(loaded));
  for (const field of mapping.valuesFields) {
    if (!field.hidden && loaded(field)) json[field.name] = serializeValues(state, field);
  }
  for (const relation of mapping.relations) {
    if (relation.kind === 'reference') Object.assign(json, serializeKey(state, relation));
    const association = state.usedAssociation(relation);
    if (!association?.included || !association.isLoaded || ancestors.includes(state)) continue;
    const members = association.members().map((member) => serializeMember(member, [...ancestors, state]));
    json[relation.name] = isSingle(relation) ? (members[0] ?? null) : members;
  }
  return json;
}

/** What a class's own `toJSON` is given, so that it can pass on the records that it is nested in. */
const path: { ancestors: readonly RecordState[] } = { ancestors: [] };

/** The `toJSON` of a record. */
export const toJSON = (state: RecordState): Fields => serialize(state, path.ancestors);

// A class may hide more in a `toJSON` of its own, and that must hold for a nested record too.
function serializeMember(member: RecordState, ancestors: readonly RecordState[]): unknown {
  const outer = path.ancestors;
  path.ancestors = ancestors;
  try {
    return (member.record as { toJSON(): unknown }).toJSON();
  } finally {
    path.ancestors = outer;
  }
}

function jsonValue(type: ValueType, value: unknown): unknown {
  return isNothing(value) || !type.toJSON ? value : type.toJSON(value);
}

function serializeFields(holder: Fields, fields: Iterable<ColumnField>): Fields {
  const json: Fields = {};
  for (const field of fields) {
    if (field.kind === 'value' ? field.column.options.hidden : field.hidden) continue;
    const value = holder[field.name];
    if (field.kind === 'value') json[field.name] = jsonValue(field.column.type, value);
    else json[field.name] = value ? serializeFields(value as Fields, field.fields.values()) : null;
  }
  return json;
}

function serializeValues(state: RecordState, field: ValuesField): unknown {
  const entries = entriesOf(state, field).map(([key, value]) => [String(key), jsonValue(field.type, value)]);
  return field.shape === 'map' ? Object.fromEntries(entries) : entries.map(([, value]) => value);
}

function serializeKey(state: RecordState, relation: Reference): Fields {
  const parts = state.association(relation).values();
  const values = relation.columns.map((column, at) => jsonValue(column.type, parts[at]) ?? null);
  if (relation.polymorphic) return { [`${relation.name}Id`]: values[0], [`${relation.name}Type`]: values[1] };
  return { [`${relation.name}Id`]: values.length === 1 || values[0] === null ? values[0] : values };
}
