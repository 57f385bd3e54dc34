import type { MigrationDatabase } from '../migrations/migration-database.js';
import { foreignKeyName, indexName, type TableReference } from '../migrations/options.js';
import type { TableName } from '../schema/ddl.js';
import type { ColumnDefinition } from '../schema/definitions.js';
import { shortType } from '../schema/read-schema.js';
import {
  type Constraint,
  labelOf,
  needsValue,
  type ShapedColumn,
  type ShapedTable,
} from '../schema/shapes.js';

type Method = Exclude<keyof MigrationDatabase, 'kysely'>;

/** A call on a migration's `db`, as data that can be both run and printed. */
export interface Call {
  readonly method: Method;
  readonly args: readonly unknown[];
  /** What its author must know before running it. */
  readonly warning?: string | undefined;
}

/** A change and its inverse. Either is left out where a neighbouring call covers it. */
export interface Step {
  readonly up?: Call | undefined;
  readonly down?: Call | undefined;
}

export const call = (method: Method, ...args: unknown[]): Call => ({ method, args });

export async function runCall(db: MigrationDatabase, { method, args }: Call): Promise<void> {
  await Reflect.apply(db[method], db, args);
}

export function reference({ schema, name }: TableName): TableReference {
  const plain = !name.includes('.') && !schema?.includes('.');
  return plain ? labelOf({ schema, name }) : given({ schema, name });
}

export const oneOrMany = (columns: readonly string[]): unknown =>
  columns.length === 1 ? columns[0] : columns;

function given<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}

/** The last argument of a call, or none if it would be empty. */
function optional(options: object): object[] {
  return Object.keys(given(options)).length === 0 ? [] : [given(options)];
}

/** A default as the value that it spells, where that comes to the same. */
function defaultOptions({ default: sql, type, identity }: ColumnDefinition): object {
  if (sql === undefined || identity) return {};
  if (sql === 'true' || sql === 'false') return { default: sql === 'true' };
  const number = /^\(?(-?[\d.]+)\)?$/.exec(sql)?.[1];
  if (number !== undefined && String(Number(number)) === number) return { default: Number(number) };
  const [, text, cast] = /^'((?:[^']|'')*)'(?:::([\w ]+))?$/.exec(sql) ?? [];
  const ownType = cast === undefined || shortType(cast) === type.replace(/\(.*\)/, '');
  return text !== undefined && ownType ? { default: text.replaceAll("''", "'") } : { defaultSql: sql };
}

function columnArgument(column: ShapedColumn): unknown {
  const nullable = column.canonical.nullable || undefined;
  const [rest] = optional({ identity: column.identity || undefined, nullable, ...defaultOptions(column) });
  return rest === undefined ? column.type : { type: column.type, ...rest };
}

export function createTable(table: ShapedTable): Call {
  const columns = Object.fromEntries(table.columns.map((column) => [column.name, columnArgument(column)]));
  const usual = 'id' in columns ? ['id'] : [];
  const isUsual = JSON.stringify(table.primaryKey) === JSON.stringify(usual);
  const options = optional({ primaryKey: isUsual ? undefined : oneOrMany(table.primaryKey) });
  return call('createTable', reference(table), columns, ...options);
}

export function addColumn(table: ShapedTable, column: ShapedColumn): Call {
  const warning = `Fails if "${table.label}" has rows, unless you give "${column.name}" a "backfill" value for them.`;
  return {
    ...call('addColumn', reference(table), column.name, columnArgument(column)),
    warning: needsValue(column.canonical) ? warning : undefined,
  };
}

/** The call that turns one column into the other, or none if they are the same. */
export function changeColumn(table: ShapedTable, from: ShapedColumn, to: ShapedColumn): Call | undefined {
  const [before, after] = [from.canonical, to.canonical];
  const changed = (key: keyof ColumnDefinition): boolean => before[key] !== after[key];
  const hasDefault = before.default !== undefined || after.default !== undefined;
  // An old default is never carried into a new type, where it may not fit.
  const resetsDefault =
    hasDefault && (changed('default') || changed('type')) && !from.generated && !to.generated;
  const newDefault = after.default === undefined ? { default: null } : defaultOptions(to);
  const [changes] = optional({
    type: changed('type') ? to.type : undefined,
    identity: changed('identity') ? after.identity === true : undefined,
    nullable: changed('nullable') ? after.nullable : undefined,
    ...(resetsDefault ? newDefault : {}),
  });
  if (changes === undefined) return undefined;
  const warning = `Fails if "${table.label}.${to.name}" has nulls, unless you give a "backfill" value for them.`;
  return {
    ...call('changeColumn', reference(table), to.name, changes),
    warning: before.nullable && !after.nullable ? warning : undefined,
  };
}

export function addConstraint(table: TableName, constraint: Constraint): Call {
  const on = reference(table);
  const unless = (usual: string): string | undefined =>
    constraint.name === usual ? undefined : constraint.name;
  if (constraint.kind === 'check') return call('addCheck', on, constraint.name, constraint.expression);
  const { columns } = constraint;
  if (constraint.kind === 'index') {
    const { unique, lowerCase, where } = constraint;
    const options = optional({
      name: unless(indexName(table, columns, unique)),
      unique: unique || undefined,
      lowerCase: lowerCase?.length ? lowerCase : undefined,
      where,
    });
    return call('addIndex', on, oneOrMany(columns), ...options);
  }
  const { schema, table: name, columns: targets } = constraint.references;
  const options = optional({
    name: unless(foreignKeyName(table, columns)),
    references: oneOrMany(targets) === 'id' ? undefined : oneOrMany(targets),
    onDelete: constraint.onDelete === 'no action' ? undefined : constraint.onDelete,
  });
  return call('addForeignKey', on, oneOrMany(columns), reference({ schema, name }), ...options);
}

export function dropConstraint(table: TableName, { kind, name }: Constraint): Call {
  return call(kind === 'index' ? 'dropIndex' : 'dropConstraint', reference(table), name);
}

export function renameConstraint(table: TableName, from: Constraint, to: Constraint): Call {
  return call(
    from.kind === 'index' ? 'renameIndex' : 'renameConstraint',
    reference(table),
    from.name,
    to.name,
  );
}
