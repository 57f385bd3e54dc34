import { InvalidArgumentError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import type { TableName } from '../schema/ddl.js';
import type { ColumnDefinition, ReferentialAction } from '../schema/definitions.js';
import { constraintName, quoteLiteral } from '../sql.js';

/** `'links'` or `'sales.orders'`; or an object, for a name that has a dot in it. */
export type TableReference = string | TableName;

export type ColumnNames = string | readonly string[];

type Literal = string | number | bigint | boolean | Date;

interface ValueOptions {
  /** Columns are not nullable unless this says so. */
  readonly nullable?: boolean;
  /** Whether the database numbers new rows itself. */
  readonly identity?: boolean;
  /** The default, as a value. `null` means none. */
  readonly default?: Literal | null;
  /** The default, as an SQL expression such as `now()`. */
  readonly defaultSql?: string;
  /** The value for existing rows that have none. Unlike a default, it does not apply to later rows. */
  readonly backfill?: Literal;
}

export interface ColumnOptions extends ValueOptions {
  /** An SQL type, such as `varchar(200)`. */
  readonly type: string;
}

export interface ColumnChanges extends ValueOptions {
  readonly type?: string;
  /** An SQL expression that gives each row's new value. With it, a change of type may lose data. */
  readonly using?: string;
}

export interface IndexOptions {
  readonly name?: string;
  readonly unique?: boolean;
  /** The columns to index in lower case. */
  readonly lowerCase?: readonly string[];
  /** An SQL condition that makes the index partial. */
  readonly where?: string;
  /** Builds the index without blocking writes. Needs `export const transaction = false`. */
  readonly concurrently?: boolean;
}

export interface ForeignKeyOptions {
  readonly name?: string;
  /** The columns that are referred to. Default: `id`. */
  readonly references?: ColumnNames;
  /** Default: `no action`. */
  readonly onDelete?: ReferentialAction;
}

const VALUE_OPTIONS = ['type', 'nullable', 'identity', 'default', 'defaultSql', 'backfill'];

const KNOWN_OPTIONS = {
  'a column': VALUE_OPTIONS,
  changeColumn: [...VALUE_OPTIONS, 'using'],
  createTable: ['primaryKey'],
  addIndex: ['name', 'unique', 'lowerCase', 'where', 'concurrently'],
  addForeignKey: ['name', 'references', 'onDelete'],
};

/** Migrations run without a type check, and an option that was ignored would give a wrong schema for good. */
export function checkOptions(subject: keyof typeof KNOWN_OPTIONS, options: object): void {
  const known = KNOWN_OPTIONS[subject];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InvalidArgumentError(`"${unknown}" is not an option of ${subject}.${suggest(unknown, known)}`);
}

export function tableName(table: TableReference): TableName {
  if (typeof table !== 'string') return table;
  const dot = table.indexOf('.');
  return dot === -1 ? { name: table } : { schema: table.slice(0, dot), name: table.slice(dot + 1) };
}

export function listOf(columns: ColumnNames): readonly string[] {
  return typeof columns === 'string' ? [columns] : columns;
}

export function defaultSqlOf(options: ValueOptions): string | undefined {
  const value = options.default ?? undefined;
  return options.defaultSql ?? (value === undefined ? undefined : quoteLiteral(value));
}

export function columnOptions(column: string | ColumnOptions): ColumnOptions {
  const options = typeof column === 'string' ? { type: column } : column;
  checkOptions('a column', options);
  return options;
}

export function columnDefinition(name: string, options: ColumnOptions): ColumnDefinition {
  const { type, nullable = false, identity } = options;
  return { name, type, nullable, identity, default: defaultSqlOf(options) };
}

export function indexName(table: TableName, columns: readonly string[], unique: boolean): string {
  return constraintName(table.name, columns, unique ? 'key' : 'idx');
}

export function foreignKeyName(table: TableName, columns: readonly string[]): string {
  return constraintName(table.name, columns, 'fkey');
}
