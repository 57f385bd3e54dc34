import type { StatementResult } from '../../database/types.js';
import { modelTables } from '../../record/schema/model-tables.js';
import type { AbstractClass } from '../../support/types.js';
import { qualifiedName } from '../../database/sql.js';
import { getOrCreate } from '../../support/objects.js';
import { TestError } from '../errors.js';
import { type Row, Statement } from './statement.js';

/** Takes back one write. */
export type Undo = () => void;

// The record layer writes these few shapes for a record's own row. Anything else needs a database.
const TABLE = String.raw`((?:"[^"]+"\.)?"[^"]+")`;
const RETURNING = String.raw`(?: returning (.+))?$`;
const INSERT = new RegExp(
  String.raw`^insert into ${TABLE} \((.+?)\) values \(([$\d\s,()a-z]+?)\)(?: on conflict.* do nothing)?${RETURNING}`,
);
const UPDATE = new RegExp(`^update ${TABLE} set (.+?) where (.+?)${RETURNING}`);
const DELETE = new RegExp(`^delete from ${TABLE} where (.+?)${RETURNING}`);
const SELECT = new RegExp(
  String.raw`^select (.+?) from ${TABLE}(?: where (.+?))?(?: order by (.+?))?(?: limit \$(\d+))?(?: for (?:update|share) .*)?$`,
);
const COUNT = /^select count\(value\) from \((select 1) as value( .+)\) as found$/;

/** Rows in memory: enough to save records, and to find them by key or by equal values. */
export class MemoryTables {
  readonly #tables = new Map<string, Set<Row>>();
  readonly #jsonColumns = new Map<string, string[]>();
  readonly #known = new Set<AbstractClass>();
  #lastId = 0;

  /** Learns the tables of a class, and of those related to it. */
  declare(type: AbstractClass): void {
    if (this.#known.has(type)) return;
    this.#known.add(type);
    for (const { schema, name, columns } of [...modelTables([type]).values()].flat()) {
      const json = columns.filter((column) => column.type.startsWith('json'));
      this.#jsonColumns.set(
        qualifiedName(schema, name),
        json.map((column) => column.name),
      );
    }
  }

  /** Adds a row, whose `id` must not be given out again. */
  add(table: string, row: Row): Undo {
    this.#parseJson(table, row);
    if (typeof row.id === 'number') this.#lastId = Math.max(this.#lastId, row.id);
    this.#rowsOf(table).add(row);
    return () => this.#rowsOf(table).delete(row);
  }

  nextId(): number {
    return ++this.#lastId;
  }

  execute(sql: string, parameters: readonly unknown[], undos: Undo[]): StatementResult {
    const statement = new Statement(sql, parameters);
    const counted = COUNT.exec(sql);
    if (counted) return resultOf([[this.execute(counted[1]! + counted[2]!, parameters, undos).rowCount]]);
    if (sql.startsWith('select')) {
      return resultOf(sql.split(' union all ').flatMap((part) => this.#select(statement, part)));
    }
    if (sql.startsWith('insert')) return this.#insert(statement, undos);
    return sql.startsWith('update') ? this.#update(statement, undos) : this.#delete(statement, undos);
  }

  #select(statement: Statement, part: string): unknown[][] {
    const [list, table, where, order, limit] = statement.parts(SELECT, part);
    const rows = this.#matching(statement, table!, where).sort(statement.order(order));
    return statement.project(limit ? rows.slice(0, Number(statement.value(`$${limit}`))) : rows, list);
  }

  #insert(statement: Statement, undos: Undo[]): StatementResult {
    const [table, columns, tuples, returning] = statement.parts(INSERT);
    const names = columns!.split(', ').map((column) => statement.column(column));
    // The columns that the database fills in are counted keys and timestamps, whose values are given already.
    const read = (text: string): unknown => (text === 'default' ? this.nextId() : statement.value(text));
    const rows = tuples!
      .split('), (')
      .map((tuple): Row => Object.fromEntries(tuple.split(', ').map((text, at) => [names[at], read(text)])));
    for (const row of rows) undos.push(this.add(table!, row));
    return resultOf(statement.project(rows, returning));
  }

  #update(statement: Statement, undos: Undo[]): StatementResult {
    const [table, assignments, where, returning] = statement.parts(UPDATE);
    const changes = assignments!.split(', ').map((assignment) => {
      const [column, value] = assignment.split(' = ');
      return [statement.column(column!), statement.value(value!)];
    });
    const rows = this.#matching(statement, table!, where);
    for (const row of rows) {
      const before = { ...row };
      undos.push(() => Object.assign(row, before));
      Object.assign(row, this.#parseJson(table!, Object.fromEntries(changes)));
    }
    return resultOf(statement.project(rows, returning));
  }

  #delete(statement: Statement, undos: Undo[]): StatementResult {
    const [table, where, returning] = statement.parts(DELETE);
    const rows = this.#matching(statement, table!, where);
    for (const row of rows) {
      this.#rowsOf(table!).delete(row);
      undos.push(() => this.#rowsOf(table!).add(row));
    }
    return resultOf(statement.project(rows, returning));
  }

  #matching(statement: Statement, table: string, where: string | undefined): Row[] {
    const tests = where?.split(' and ').map((condition) => statement.test(condition)) ?? [];
    return [...this.#rowsOf(table)].filter((row) => tests.every((test) => test(row)));
  }

  /** A driver is given JSON as text, and gives it back parsed. */
  #parseJson(table: string, row: Row): Row {
    const columns = this.#jsonColumns.get(table);
    if (!columns)
      throw new TestError(`The record store does not know ${table}. Stub or save one of its records first.`);
    for (const column of columns) if (typeof row[column] === 'string') row[column] = JSON.parse(row[column]);
    return row;
  }

  #rowsOf(table: string): Set<Row> {
    return getOrCreate(this.#tables, table, () => new Set<Row>());
  }
}

const resultOf = (rows: unknown[][]): StatementResult => ({ rows, columns: [], rowCount: rows.length });
