import { compile, sql } from '../../database/fragments.js';
import { insertStatements } from '../../database/row-statements.js';
import { getOrCreate } from '../../support/objects.js';
import { RelationError } from '../errors.js';
import type { ManyToMany, Table, ValuesField } from '../mapping/mapping.js';
import { mappingOf } from '../mapping/registry.js';
import { Source } from '../query/source.js';
import { holdsKeys } from '../query/spec.js';
import { type Key, storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { toParameter } from '../state/stored-values.js';
import { entriesOf, fingerprintOf, isCollectionChanged } from '../state/value-collections.js';
import type { Unit } from '../unit/unit.js';
import { Checkpoint } from './checkpoint.js';
import { writeRows } from './constraints.js';

// The tables that hold no records: the links of many-to-many relations, and value collections.
// Each function serves stored records of one class in one database.

const keyParameters = (state: RecordState): unknown[] =>
  storedKey(state).map((value, at) => toParameter(state.mapping.key[at]!.type, value));

/** Writes the links that were added and removed. */
export async function writeLinks(
  unit: Unit,
  owners: readonly RecordState[],
  relation: ManyToMany,
): Promise<void> {
  const { mapping, database } = owners[0]!;
  const changes = new Map<boolean, [RecordState, RecordState][]>();
  for (const owner of owners) {
    for (const [member, { isMember, own }] of owner.usedAssociation(relation)?.changes() ?? []) {
      if (!own) continue;
      if (member.isNew) {
        throw new RelationError(
          `${mapping.name}.${relation.name} holds a record that is still being saved. Move this to its afterSave hook.`,
        );
      }
      getOrCreate(changes, isMember, () => []).push([owner, member]);
    }
  }
  const { table, ownerColumns, targetColumns } = relation;
  const removed = changes
    .get(false)
    ?.map(([owner, member]): Key => [...storedKey(owner), ...storedKey(member)]);
  if (removed) {
    const target = mappingOf(relation.target);
    const source = new Source(mapping);
    const columns = [
      ...source.referringColumns(table, ownerColumns, mapping),
      ...source.referringColumns(table, targetColumns, target),
    ];
    const where = holdsKeys(columns, [...mapping.key, ...target.key], removed);
    await writeRows(unit, mapping, database!, compile(sql`delete from ${sql.raw(table.sql)} where ${where}`));
  }
  const rows = (changes.get(true) ?? []).map((pair) => pair.flatMap(keyParameters));
  const insert = {
    table: table.sql,
    columns: [...ownerColumns, ...targetColumns],
    rows,
    onConflict: { columns: [] },
  };
  for (const statement of insertStatements(insert)) await writeRows(unit, mapping, database!, statement);
}

/** Replaces the rows of each collection that has changed. `created` are the owners that cannot have any yet. */
export async function writeValues(
  unit: Unit,
  owners: readonly RecordState[],
  field: ValuesField,
  created: ReadonlySet<RecordState>,
): Promise<void> {
  const { mapping, database } = owners[0]!;
  const changed = owners.filter((owner) => isCollectionChanged(owner, field));
  const replaced = changed.filter((owner) => !created.has(owner));
  await deleteOwnedRows(unit, replaced, field.table, field.ownerColumns);
  const rows = changed.flatMap((owner) => {
    const entries = entriesOf(owner, field);
    new Checkpoint(unit, owner, database!).fingerprint(field.name, fingerprintOf(field, entries));
    return entries.map(([key, value]) => [
      ...keyParameters(owner),
      toParameter(field.type, value),
      ...(field.key ? [toParameter(field.key.type, key)] : []),
    ]);
  });
  const columns = [...field.ownerColumns, field.valueColumn, ...(field.key ? [field.key.column] : [])];
  for (const statement of insertStatements({
    table: field.table.sql,
    columns,
    types: [field.type.sqlType],
    rows,
  })) {
    await writeRows(unit, mapping, database!, statement);
  }
}

/** Deletes the rows of a table whose `names` hold the key of one of the records. */
export async function deleteOwnedRows(
  unit: Unit,
  owners: readonly RecordState[],
  table: Table,
  names: readonly string[],
): Promise<void> {
  if (owners.length === 0) return;
  const { mapping, database } = owners[0]!;
  const where = holdsKeys(
    new Source(mapping).referringColumns(table, names, mapping),
    mapping.key,
    owners.map(storedKey),
  );
  await writeRows(unit, mapping, database!, compile(sql`delete from ${sql.raw(table.sql)} where ${where}`));
}
