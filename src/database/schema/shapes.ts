import { reasonOf } from '../drivers/translate-error.js';
import { DatabaseError } from '../errors.js';
import type { Transaction } from '../types.js';
import { createTableStatements, type TableName } from './ddl.js';
import type {
  CheckDefinition,
  ColumnDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  TableDefinition,
} from './definitions.js';
import { currentSchema, readTemporaryTables } from './read-schema.js';

/** A column as it was written, and as PostgreSQL spells it. */
export interface ShapedColumn extends ColumnDefinition {
  readonly canonical: ColumnDefinition;
}

/** Two constraints do the same thing when their shapes are equal, whatever their names and spelling. */
export type Constraint = { readonly shape: string } & (
  | ({ readonly kind: 'index' } & IndexDefinition)
  | ({ readonly kind: 'check' } & CheckDefinition)
  | ({ readonly kind: 'foreign key' } & ForeignKeyDefinition)
);

/** A table in a form that can be compared with another. */
export interface ShapedTable extends TableName {
  readonly label: string;
  readonly columns: readonly ShapedColumn[];
  readonly primaryKey: readonly string[];
  readonly constraints: readonly Constraint[];
}

/** A table's name for people: `links`, or `sales.orders`. */
export function labelOf({ schema, name }: TableName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

export function findColumn<T extends ColumnDefinition>(
  table: { columns: readonly T[] },
  name: string,
): T | undefined {
  return table.columns.find((column) => column.name === name);
}

/** Whether an insert that leaves the column out fails. */
export function needsValue(column: ColumnDefinition): boolean {
  return !column.nullable && column.default === undefined && !column.identity && !column.generated;
}

/** Has PostgreSQL spell each type, default and condition, by making temporary tables and undoing them. */
export async function shapeTables(
  transaction: Transaction,
  tables: readonly TableDefinition[],
): Promise<ShapedTable[]> {
  const home = await currentSchema(transaction);
  const local = (schema: string | undefined): string | undefined => (schema === home ? undefined : schema);
  // Twice, because PostgreSQL respells some of its own spelling, such as that of IN on a varchar.
  const respelled = await respell(transaction, await respell(transaction, tables));
  return tables.map((table, place) => {
    const canonical = respelled[place]!;
    const name = { schema: local(table.schema), name: table.name };
    const indexes = table.indexes.map((index, each): Constraint => {
      const keys = index.columns.map((column) => [column, index.lowerCase?.includes(column) ?? false]);
      const shape = JSON.stringify(['index', keys, index.unique, canonical.indexes[each]!.where]);
      return { ...index, kind: 'index', shape };
    });
    const checks = table.checks.map((check, each): Constraint => {
      return { ...check, kind: 'check', shape: canonical.checks[each]!.expression };
    });
    const foreignKeys = table.foreignKeys.map((key): Constraint => {
      const references = { ...key.references, schema: local(key.references.schema) };
      const target = [references.schema, references.table, references.columns];
      const shape = JSON.stringify(['foreign key', key.columns, target, key.onDelete]);
      return { ...key, references, kind: 'foreign key', shape };
    });
    return {
      ...name,
      label: labelOf(name),
      columns: table.columns.map((column, each) => ({ ...column, canonical: canonical.columns[each]! })),
      primaryKey: table.primaryKey,
      constraints: [...indexes, ...checks, ...foreignKeys],
    };
  });
}

async function respell(
  transaction: Transaction,
  tables: readonly TableDefinition[],
): Promise<TableDefinition[]> {
  const copies = tables.map(temporaryCopy);
  const savepoint = await transaction.savepoint();
  for (const [place, copy] of copies.entries()) {
    await transaction.executeScript(createTableStatements(copy).join(';\n')).catch((cause: unknown) => {
      const message = `PostgreSQL cannot make the table "${labelOf(tables[place]!)}" as it is defined.`;
      const advice = 'Check its types, defaults and checks, and that a migration creates whatever they use.';
      throw new DatabaseError(`${message} ${advice} ${reasonOf(cause)}`, { cause });
    });
  }
  const made = new Map((await readTemporaryTables(transaction)).map((table) => [table.name, table]));
  await savepoint.rollback();
  return tables.map((table, place) => {
    const { name, checks: ownChecks } = copies[place]!;
    const { columns, checks, indexes } = made.get(name)!;
    return {
      ...table,
      columns,
      checks: ownChecks.map((check) => checks.find((each) => each.name === check.name)!),
      indexes: table.indexes.map((index, each) => {
        return { ...index, where: indexes.find((copy) => copy.name === `${name}_${each}`)?.where };
      }),
    };
  });
}

// Only what has spelling is copied, under names that cannot clash. A key's columns are never nullable.
function temporaryCopy(table: TableDefinition, place: number): TableDefinition {
  const name = `railkeep_copy_${place}`;
  const required = (column: ColumnDefinition): boolean =>
    table.primaryKey.includes(column.name) || !!column.identity;
  return {
    schema: 'pg_temp',
    name,
    columns: table.columns.map((column) => (required(column) ? { ...column, nullable: false } : column)),
    primaryKey: [],
    foreignKeys: [],
    checks: table.checks.map((check, each) => ({ ...check, name: `check_${each}` })),
    indexes: table.indexes
      .map((index, each) => ({ ...index, name: `${name}_${each}` }))
      .filter((index) => index.where !== undefined),
  };
}
