import { inTransaction } from '../in-transaction.js';
import type { Database } from '../types.js';
import type { TableDefinition } from './definitions.js';
import { readSchema, readViews } from './read-schema.js';
import {
  type Constraint,
  findColumn,
  labelOf,
  needsValue,
  type ShapedColumn,
  type ShapedTable,
  shapeTables,
} from './shapes.js';

/**
 * What a live database lacks for `tables`, as sentences. What it has besides is no problem, unless that
 * would make inserts fail. Changes nothing, but needs the right to make temporary tables.
 */
export function verifySchema(database: Database, tables: readonly TableDefinition[]): Promise<string[]> {
  return inTransaction(
    database,
    async (transaction) => {
      const wanted = await shapeTables(transaction, tables);
      const labels = new Set(wanted.map((table) => table.label));
      const views = await readViews(transaction);
      const mapped = [...(await readSchema(transaction)), ...views].filter((each) =>
        labels.has(labelOf(each)),
      );
      const live = await shapeTables(transaction, mapped);
      return wanted.flatMap((table) => {
        const found = live.find((each) => each.label === table.label);
        if (found === undefined) return [`Table "${table.label}" is missing.`];
        const isView = views.some((view) => labelOf(view) === table.label);
        return [...columnProblems(table, found, isView), ...(isView ? [] : tableProblems(table, found))];
      });
    },
    'rollback',
  );
}

function columnProblems(wanted: ShapedTable, live: ShapedTable, isView: boolean): string[] {
  return wanted.columns.flatMap((column) => {
    const faults = columnFaults(column, findColumn(live, column.name), isView);
    return faults.map((fault) => `Column "${wanted.label}.${column.name}" ${fault}.`);
  });
}

function columnFaults(column: ShapedColumn, found: ShapedColumn | undefined, isView: boolean): string[] {
  if (found === undefined) return ['is missing'];
  const [wanted, live] = [column.canonical, found.canonical];
  if (wanted.type !== live.type) return [`is ${live.type}, but should be ${wanted.type}`];
  if (isView || found.generated) return [];
  const faults: string[] = [];
  if (wanted.nullable !== live.nullable) {
    faults.push(live.nullable ? 'allows null, but should not' : 'does not allow null, but should');
  }
  if (wanted.identity && !live.identity && live.default === undefined) {
    faults.push('does not number new rows, but should be an identity column');
  }
  if (wanted.default !== undefined && wanted.default !== live.default) {
    const has = found.default === undefined ? 'no default' : `the default ${found.default}`;
    faults.push(`has ${has}, but should have the default ${column.default}`);
  }
  return faults;
}

function tableProblems(wanted: ShapedTable, live: ShapedTable): string[] {
  const problems = live.columns
    .filter((column) => needsValue(column) && findColumn(wanted, column.name) === undefined)
    .map(
      ({ name }) =>
        `Column "${live.label}.${name}" needs a value, but no model gives one, so inserts would fail.`,
    );
  const key = wanted.primaryKey;
  const sameKey = JSON.stringify(key.toSorted()) === JSON.stringify(live.primaryKey.toSorted());
  if (key.length > 0 && !sameKey) {
    problems.push(`Table "${live.label}" should have the primary key (${key.join(', ')}).`);
  }
  for (const constraint of wanted.constraints) {
    if (live.constraints.some((each) => each.shape === constraint.shape)) continue;
    problems.push(`Table "${live.label}" lacks ${describe(constraint)}.`);
  }
  return problems;
}

function describe(constraint: Constraint): string {
  if (constraint.kind === 'check') return `the check ${constraint.expression}`;
  if (constraint.kind === 'foreign key') {
    const { columns, references, onDelete } = constraint;
    const target = labelOf({ schema: references.schema, name: references.table });
    return `a foreign key from (${columns.join(', ')}) to "${target}", with on delete ${onDelete}`;
  }
  const { columns, lowerCase, unique, where } = constraint;
  const keys = columns.map((column) => (lowerCase?.includes(column) ? `lower(${column})` : column));
  const condition = where === undefined ? '' : ` where ${where}`;
  return `${unique ? 'a unique' : 'an'} index on (${keys.join(', ')})${condition}`;
}
