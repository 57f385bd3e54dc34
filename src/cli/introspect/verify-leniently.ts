import type {
  ColumnDefinition,
  ForeignKeyDefinition,
  TableDefinition,
} from '../../database/schema/definitions.js';
import { readSchema } from '../../database/schema/read-schema.js';
import { findColumn, labelOf } from '../../database/schema/shapes.js';
import { verifySchema } from '../../database/schema/verify-schema.js';
import { quoteIdentifier } from '../../database/sql.js';
import type { Database } from '../../database/types.js';
import { resolveValueType } from '../../values/registry.js';
import { type EnumTypes, literalsIn, plainTypeOf, readEnumTypes } from './column-types.js';

export interface Verdict {
  /** What would make the models fail or lose a guarantee. */
  readonly problems: readonly string[];
  /** Where the database differs from what Railkeep would have made, and works all the same. */
  readonly notes: readonly string[];
}

/** Like `verifySchema`, but a database that Railkeep did not make passes if the models work with it. */
export async function verifyLeniently(
  database: Database,
  tables: readonly TableDefinition[],
): Promise<Verdict> {
  const live = new Map((await readSchema(database)).map((table) => [labelOf(table), table]));
  const enums = await readEnumTypes(database);
  const adapted = tables.map((table) => {
    const found = live.get(labelOf(table));
    return found === undefined ? table : withLiveEquivalents(table, found, enums);
  });
  const essential = adapted.map((table) => essentialsOf(table, live.get(labelOf(table))));
  const problems = await verifySchema(database, essential);
  const notes = (await verifySchema(database, adapted)).filter((each) => !problems.includes(each));
  return { problems, notes };
}

/** Less the indexes that only add speed, and the constraints of a link table, whose rows Railkeep keeps right. */
function essentialsOf(table: TableDefinition, live: TableDefinition | undefined): TableDefinition {
  const essential = { ...table, indexes: table.indexes.filter(({ unique }) => unique) };
  const { foreignKeys, primaryKey, columns } = table;
  const linked = foreignKeys.flatMap((key) => (key.onDelete === 'cascade' ? key.columns : []));
  const isLinkTable =
    foreignKeys.length === 2 && [linked, primaryKey].every(({ length }) => length === columns.length);
  if (live === undefined || !isLinkTable) return essential;
  const asLive = columns.map((column) => ({
    ...column,
    nullable: findColumn(live, column.name)?.nullable ?? false,
  }));
  return { ...essential, columns: asLive, primaryKey: [], foreignKeys: [] };
}

function withLiveEquivalents(
  wanted: TableDefinition,
  live: TableDefinition,
  enums: EnumTypes,
): TableDefinition {
  let { checks } = wanted;
  const columns = wanted.columns.map((column) => {
    const type = findColumn(live, column.name)?.type ?? column.type;
    const list = checks.find(({ expression }) =>
      expression.startsWith(`${quoteIdentifier(column.name)} in (`),
    );
    const labels = enums.get(type);
    if (list && labels && literalsIn(list.expression).every((value) => labels.includes(value))) {
      // The type does the check's work.
      checks = checks.filter((check) => check !== list);
      return { ...column, type };
    }
    const isReference = wanted.foreignKeys.some((key) => key.columns.includes(column.name));
    const isShortText = /^(?:text|varchar)/.test(column.type) && /^(?:text|varchar)/.test(type);
    const isNumberKey = [type, column.type].every((each) => /^(?:smallint|integer|bigint)$/.test(each));
    const serves =
      mapsTo(type, column) || (list && isShortText) || (isReference && (isShortText || isNumberKey));
    return serves ? { ...column, type } : column;
  });
  const foreignKeys = wanted.foreignKeys.map(
    (key) => live.foreignKeys.find((each) => gistOf(each) === gistOf(key)) ?? key,
  );
  return { ...wanted, columns, checks, foreignKeys };
}

/** What a foreign key does, whatever the order of its columns. */
function gistOf({ columns, references, onDelete }: ForeignKeyDefinition): string {
  const pairs = columns.map((name, at) => JSON.stringify([name, references.columns[at]]));
  return JSON.stringify([references.schema, references.table, onDelete, pairs.sort()]);
}

/** Whether a column of `liveType` is one that `db introspect` would give this column's value type. */
function mapsTo(liveType: string, column: ColumnDefinition): boolean {
  const type = plainTypeOf(liveType);
  return type !== undefined && resolveValueType(type.name, type.options).sqlType === column.type;
}
