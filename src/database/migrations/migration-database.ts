import type { Kysely } from 'kysely';
import { createKysely, objectRows } from '../kysely.js';
import {
  addForeignKeySql,
  checkConstraintSql,
  columnList,
  createIndexSql,
  createSchemaSql,
  createTableStatements,
  tableSql,
} from '../schema/ddl.js';
import { currentSchema } from '../schema/read-schema.js';
import { includeSqlFile } from '../schema/sql-file.js';
import { qualifiedName, quoteIdentifier } from '../sql.js';
import type { Executor } from '../types.js';
import { addColumn, changeColumn } from './columns.js';
import {
  checkOptions,
  type ColumnChanges,
  columnDefinition,
  type ColumnNames,
  type ColumnOptions,
  columnOptions,
  foreignKeyName,
  type ForeignKeyOptions,
  indexName,
  type IndexOptions,
  listOf,
  tableName,
  type TableReference,
} from './options.js';

/** Hears of each thing that a method creates, named as `COMMENT ON` would name it. */
export type CreationListener = (object: string) => Promise<unknown>;

const sqlOf = (table: TableReference): string => tableSql(tableName(table));

/**
 * What a migration's `up` and `down` are given.
 *
 * @example
 * export async function up(db: MigrationDatabase): Promise<void> {
 *   await db.addColumn('links', 'visits', { type: 'integer', default: 0 });
 *   await db.addIndex('links', 'visits');
 * }
 */
export class MigrationDatabase {
  // oxlint-disable-next-line typescript/no-explicit-any -- a migration sees tables as they were, which no type describes
  readonly kysely: Kysely<any>;
  readonly #executor: Executor;
  readonly #created: CreationListener;

  constructor(executor: Executor, onCreate: CreationListener = async () => {}) {
    this.kysely = createKysely(executor);
    this.#executor = executor;
    this.#created = onCreate;
  }

  /** Each column is an SQL type, or options. The primary key is `id`, where there is one, unless given. */
  async createTable(
    table: TableReference,
    columns: Readonly<Record<string, string | ColumnOptions>>,
    options: { readonly primaryKey?: ColumnNames } = {},
  ): Promise<void> {
    checkOptions('createTable', options);
    const [statement] = createTableStatements({
      ...tableName(table),
      columns: Object.entries(columns).map(([name, column]) => columnDefinition(name, columnOptions(column))),
      primaryKey: listOf(options.primaryKey ?? ('id' in columns ? 'id' : [])),
      foreignKeys: [],
      indexes: [],
      checks: [],
    });
    await this.#executor.execute(statement!);
    await this.#created(`table ${sqlOf(table)}`);
    for (const name of Object.keys(columns)) await this.#createdColumn(table, name);
  }

  /** Moves the table too, where the two names differ in their schema. */
  async renameTable(from: TableReference, to: TableReference): Promise<void> {
    const [before, after] = [tableName(from), tableName(to)];
    const home = await currentSchema(this.#executor);
    const schema = after.schema ?? home;
    if (schema !== (before.schema ?? home))
      await this.#alter(from, `set schema ${quoteIdentifier(schema ?? '')}`);
    if (after.name === before.name) return;
    await this.#alter({ schema, name: before.name }, `rename to ${quoteIdentifier(after.name)}`);
  }

  async dropTable(table: TableReference): Promise<void> {
    await this.#executor.execute(`drop table ${sqlOf(table)}`);
  }

  async addColumn(table: TableReference, name: string, column: string | ColumnOptions): Promise<void> {
    await addColumn(this.#executor, tableName(table), name, columnOptions(column));
    await this.#createdColumn(table, name);
  }

  /** Changes only what is given. Without `using`, a new type is refused unless every value survives. */
  async changeColumn(table: TableReference, name: string, changes: ColumnChanges): Promise<void> {
    checkOptions('changeColumn', changes);
    await changeColumn(this.#executor, tableName(table), name, changes);
  }

  async renameColumn(table: TableReference, from: string, to: string): Promise<void> {
    await this.#alter(table, `rename column ${quoteIdentifier(from)} to ${quoteIdentifier(to)}`);
  }

  async dropColumn(table: TableReference, name: string): Promise<void> {
    await this.#alter(table, `drop column ${quoteIdentifier(name)}`);
  }

  async addPrimaryKey(table: TableReference, columns: ColumnNames): Promise<void> {
    await this.#alter(table, `add primary key (${columnList(listOf(columns))})`);
  }

  async dropPrimaryKey(table: TableReference): Promise<void> {
    const { rows } = await this.#executor.execute(
      "select conname from pg_constraint where conrelid = $1::regclass and contype = 'p'",
      [sqlOf(table)],
    );
    await this.dropConstraint(table, (rows[0]?.[0] as string | undefined) ?? `${tableName(table).name}_pkey`);
  }

  /** Unless it is given a name, the index is called `<table>_<columns>_idx`, or `…_key` if unique. */
  async addIndex(table: TableReference, columns: ColumnNames, options: IndexOptions = {}): Promise<void> {
    checkOptions('addIndex', options);
    const [on, keys, unique] = [tableName(table), listOf(columns), options.unique ?? false];
    const name = options.name ?? indexName(on, keys, unique);
    await this.#executor.execute(
      createIndexSql(on, { ...options, name, columns: keys, unique }, options.concurrently),
    );
    await this.#created(`index ${qualifiedName(on.schema, name)}`);
  }

  async renameIndex(table: TableReference, from: string, to: string): Promise<void> {
    const index = qualifiedName(tableName(table).schema, from);
    await this.#executor.execute(`alter index ${index} rename to ${quoteIdentifier(to)}`);
  }

  /** Also drops a unique constraint, which is an index under another name. */
  async dropIndex(table: TableReference, name: string): Promise<void> {
    const { rowCount } = await this.#executor.execute(
      "select from pg_constraint where conrelid = $1::regclass and conname = $2 and contype = 'u'",
      [sqlOf(table), name],
    );
    if (rowCount > 0) await this.dropConstraint(table, name);
    else await this.#executor.execute(`drop index ${qualifiedName(tableName(table).schema, name)}`);
  }

  /** Unless it is given a name, the key is called `<table>_<columns>_fkey`. */
  async addForeignKey(
    table: TableReference,
    columns: ColumnNames,
    target: TableReference,
    options: ForeignKeyOptions = {},
  ): Promise<void> {
    checkOptions('addForeignKey', options);
    const [on, to, keys] = [tableName(table), tableName(target), listOf(columns)];
    const name = options.name ?? foreignKeyName(on, keys);
    const references = { schema: to.schema, table: to.name, columns: listOf(options.references ?? 'id') };
    const onDelete = options.onDelete ?? 'no action';
    await this.#executor.execute(addForeignKeySql(on, { name, columns: keys, references, onDelete }));
    await this.#createdConstraint(table, name);
  }

  /** `expression` is an SQL condition that every row must meet. */
  async addCheck(table: TableReference, name: string, expression: string): Promise<void> {
    await this.#alter(table, `add ${checkConstraintSql({ name, expression })}`);
    await this.#createdConstraint(table, name);
  }

  /** Renames a foreign key or a check. */
  async renameConstraint(table: TableReference, from: string, to: string): Promise<void> {
    await this.#alter(table, `rename constraint ${quoteIdentifier(from)} to ${quoteIdentifier(to)}`);
  }

  /** Drops a foreign key or a check. */
  async dropConstraint(table: TableReference, name: string): Promise<void> {
    await this.#alter(table, `drop constraint ${quoteIdentifier(name)}`);
  }

  /** Does nothing if the schema exists. */
  async createSchema(name: string): Promise<void> {
    await this.#executor.execute(createSchemaSql(name));
  }

  /** Fails unless the schema is empty. */
  async dropSchema(name: string): Promise<void> {
    await this.#executor.execute(`drop schema ${quoteIdentifier(name)}`);
  }

  /**
   * Runs one statement and gives its rows. Values are sent as parameters.
   *
   * @example await db.sql`update links set status = ${'draft'} where status is null`;
   */
  sql<Row = Record<string, unknown>>(parts: TemplateStringsArray, ...values: unknown[]): Promise<Row[]>;
  sql<Row = Record<string, unknown>>(text: string, parameters?: readonly unknown[]): Promise<Row[]>;
  async sql<Row>(source: TemplateStringsArray | string, ...values: unknown[]): Promise<Row[]> {
    if (typeof source === 'string') {
      return objectRows(await this.#executor.execute(source, values[0] as unknown[] | undefined));
    }
    // Raw, so that a backslash reaches the database as it was typed.
    const text = String.raw(source, ...values.map((_, index) => `$${index + 1}`));
    return objectRows(await this.#executor.execute(text, values));
  }

  /** Runs any number of statements that take no parameters. */
  async script(text: string): Promise<void> {
    await this.#executor.executeScript(text);
  }

  /** Runs a file of SQL, such as the output of `pg_dump --schema-only`. */
  async runFile(path: string | URL): Promise<void> {
    await includeSqlFile(this.#executor, path);
  }

  #alter(table: TableReference, action: string): Promise<unknown> {
    return this.#executor.execute(`alter table ${sqlOf(table)} ${action}`);
  }

  #createdColumn(table: TableReference, name: string): Promise<unknown> {
    return this.#created(`column ${sqlOf(table)}.${quoteIdentifier(name)}`);
  }

  #createdConstraint(table: TableReference, name: string): Promise<unknown> {
    return this.#created(`constraint ${quoteIdentifier(name)} on ${sqlOf(table)}`);
  }
}
