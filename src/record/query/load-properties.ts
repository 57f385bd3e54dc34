import { compile, sql } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import type { ValueField, ValuesField } from '../mapping/mapping.js';
import type { Fields } from '../state/columns.js';
import { identityInRow, storedKey } from '../state/keys.js';
import { byDatabase, type RecordState } from '../state/record-state.js';
import { fromStored } from '../state/stored-values.js';
import { collectionOf, type Entry, fingerprintOf } from '../state/value-collections.js';
import { read } from '../unit/statements.js';
import { Source } from './source.js';
import { holdsKeys } from './spec.js';

/** Loads a lazy column or a value collection, in one query, for those of `states` that lack it. */
export async function loadProperty(
  states: readonly RecordState[],
  field: ValueField | ValuesField,
): Promise<void> {
  const lacks = (state: RecordState): boolean =>
    state.mapping.fields.get(field.name) === field && (state.unloaded?.has(field.name) ?? false);
  for (const wanting of byDatabase(states.filter(lacks))) {
    const rowsByOwner = await fetchRows(wanting, field);
    // Asked again, because a property may have been assigned while the query ran.
    for (const state of wanting.filter(lacks)) {
      const rows = rowsByOwner.get(state.identity) ?? [];
      if (field.kind === 'values') fillCollection(state, field, rows);
      else fillColumn(state, field, rows[0]?.[0] ?? null);
    }
  }
}

/** Loads the value collections that come with their records. */
export async function loadEagerValues(states: readonly RecordState[]): Promise<void> {
  const fields = new Set(states.flatMap((state) => state.mapping.valuesFields));
  for (const field of fields) {
    if (!field.lazy) await loadProperty(states, field);
  }
}

async function fetchRows(
  states: readonly RecordState[],
  field: ValueField | ValuesField,
): Promise<Map<unknown, unknown[][]>> {
  const { mapping, database } = states[0]!;
  const source = new Source(mapping);
  const { table } = field.kind === 'values' ? field : field.column;
  const names = field.kind === 'values' ? field.ownerColumns : mapping.key.map((column) => column.name);
  const owner = source.referringColumns(table, names, mapping);
  const values =
    field.kind === 'values'
      ? [sql.id(field.valueColumn), sql.id(field.key?.column ?? field.valueColumn)]
      : [sql.raw(source.column(field.column))];
  const list = sql.join([...owner.map((column) => sql.raw(column.sql)), ...values]);
  const order = field.kind === 'values' ? sql` order by ${values[1]}` : sql``;
  const where = holdsKeys(owner, mapping.key, states.map(storedKey));
  const { rows } = await read(
    database!,
    compile(sql`select ${list} from ${sql.raw(table.sql)} where ${where}${order}`),
  );
  const rowsByOwner = new Map<unknown, unknown[][]>();
  for (const row of rows) {
    const identity = identityInRow(mapping.key, row);
    getOrCreate(rowsByOwner, identity, () => []).push(row.slice(owner.length));
  }
  return rowsByOwner;
}

function fillColumn(state: RecordState, { name, column }: ValueField, stored: unknown): void {
  (state.record as Fields)[name] = fromStored(column.type, stored);
  state.row = state.row.with(column.index, stored);
}

function fillCollection(state: RecordState, field: ValuesField, rows: readonly unknown[][]): void {
  const entries = rows.map(([value, key]): Entry => [
    field.key && fromStored(field.key.type, key),
    fromStored(field.type, value),
  ]);
  (state.record as Fields)[field.name] = collectionOf(field, entries);
  (state.fingerprints ??= new Map()).set(field.name, fingerprintOf(field, entries));
}
