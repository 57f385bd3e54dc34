import type { ColumnDefinition, TableDefinition } from '../../database/schema/definitions.js';
import { qualifiedName } from '../../database/sql.js';
import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { checkModels } from '../mapping/check-models.js';
import type { ManyToMany, Mapping, ValuesField } from '../mapping/mapping.js';
import { familyOf } from '../mapping/navigation.js';
import { mappingOf } from '../mapping/registry.js';
import { enumCheck, foreignKey, index, recordTable } from './record-tables.js';

/**
 * The tables that classes need, with those of the classes related to them, by the name of their database.
 * Those of classes that name no database are under `undefined`. Throws for any mistake in a mapping.
 */
export function modelTables(types: Iterable<AbstractClass>): Map<string | undefined, TableDefinition[]> {
  const databases = new Map<string | undefined, Map<string, TableDefinition>>();
  const add = (mapping: Mapping, table: TableDefinition): void => {
    const tables = getOrCreate(databases, mapping.database, () => new Map<string, TableDefinition>());
    // The first wins: a second class may be another view of a table, and a link table may have a class too.
    getOrCreate(tables, qualifiedName(table.schema, table.name), () => table);
  };
  const mappings = checkModels(types);
  for (const mapping of mappings.filter(({ base, table }) => base?.table !== table)) {
    const sharers = familyOf(mapping).filter(
      (member) => member !== mapping && member.table === mapping.table,
    );
    add(mapping, recordTable([mapping, ...sharers]));
  }
  for (const mapping of mappings) {
    for (const field of mapping.fields.values()) {
      if (mapping.base?.fields.has(field.name)) continue;
      if (field.kind === 'manyToMany') add(mapping, linkTable(mapping, field));
      if (field.kind === 'values') add(mapping, valuesTable(mapping, field));
    }
  }
  return new Map([...databases].map(([database, tables]) => [database, [...tables.values()]]));
}

function referringColumns(names: readonly string[], { key }: Mapping): ColumnDefinition[] {
  return names.map((name, at) => ({ name, type: key[at]!.type.sqlType, nullable: false }));
}

function linkTable(
  owner: Mapping,
  { table, ownerColumns, targetColumns, target }: ManyToMany,
): TableDefinition {
  const own = { names: ownerColumns, mapping: owner };
  const other = { names: targetColumns, mapping: mappingOf(target) };
  // By name, so that the table is the same from either side.
  const ends = ownerColumns[0]! < targetColumns[0]! ? ([own, other] as const) : ([other, own] as const);
  return {
    schema: table.schema,
    name: table.name,
    columns: ends.flatMap(({ names, mapping }) => referringColumns(names, mapping)),
    primaryKey: ends.flatMap(({ names }) => names),
    foreignKeys: ends.map(({ names, mapping }) => foreignKey(table, names, mapping, 'cascade')),
    indexes: [index(table, ends[1].names)],
    checks: [],
  };
}

function valuesTable(owner: Mapping, field: ValuesField): TableDefinition {
  const { table, ownerColumns, valueColumn, key, shape } = field;
  const distinguishing = shape === 'set' ? valueColumn : key?.column;
  return {
    schema: table.schema,
    name: table.name,
    columns: [
      ...referringColumns(ownerColumns, owner),
      ...(key ? [{ name: key.column, type: key.type.sqlType, nullable: false }] : []),
      { name: valueColumn, type: field.type.sqlType, nullable: false },
    ],
    primaryKey: distinguishing === undefined ? [] : [...ownerColumns, distinguishing],
    foreignKeys: [foreignKey(table, ownerColumns, owner, 'cascade')],
    indexes: distinguishing === undefined ? [index(table, ownerColumns)] : [],
    checks: enumCheck(table, valueColumn, field),
  };
}
