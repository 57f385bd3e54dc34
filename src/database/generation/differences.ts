import {
  type Constraint,
  findColumn,
  labelOf,
  needsValue,
  type ShapedColumn,
  type ShapedTable,
} from '../schema/shapes.js';
import type { Inventory } from './inventory.js';

/** How a table that both the migrations and the models have differs between them. */
export interface TableDifference {
  readonly before: ShapedTable;
  readonly after: ShapedTable;
  readonly addedColumns: ShapedColumn[];
  readonly droppedColumns: ShapedColumn[];
  readonly keyChanged: boolean;
  readonly added: Constraint[];
  readonly dropped: Constraint[];
  /** The same constraint on each side, perhaps under two names. */
  kept: [Constraint, Constraint][];
}

export interface Differences {
  readonly created: ShapedTable[];
  readonly dropped: ShapedTable[];
  readonly kept: TableDifference[];
}

export function findDifferences(
  built: readonly ShapedTable[],
  wanted: readonly ShapedTable[],
  inventory: Inventory,
): Differences {
  const among = (tables: readonly ShapedTable[], { label }: ShapedTable): ShapedTable | undefined =>
    tables.find((table) => table.label === label);
  const kept = wanted.flatMap((after) => {
    const before = among(built, after);
    return before === undefined ? [] : [compare(before, after, inventory)];
  });
  const takenNames = new Set(built.flatMap((table) => table.constraints.map(({ name }) => name)));
  // Renames could otherwise depend on each other's order.
  for (const table of kept) rebuild(table, (old, now) => old.name !== now.name && takenNames.has(now.name));
  for (const table of kept) rebuild(table, (old) => losesFooting(old, table, kept));
  return {
    // A model may map a view, which is no table but is there.
    created: wanted.filter((table) => !inventory.has(table, 'table')),
    dropped: built.filter((table) => !among(wanted, table) && inventory.isManaged(table, 'table')),
    kept,
  };
}

function compare(before: ShapedTable, after: ShapedTable, inventory: Inventory): TableDifference {
  const managed = ({ kind, name }: Constraint): boolean => inventory.isManaged(before, kind, name);
  const unmatched = new Set(before.constraints);
  const missing = new Set(after.constraints);
  const kept: TableDifference['kept'] = [];
  for (const sameName of [true, false]) {
    for (const now of missing) {
      const old = [...unmatched].find(
        (each) => each.shape === now.shape && (!sameName || each.name === now.name),
      );
      if (old === undefined) continue;
      unmatched.delete(old);
      missing.delete(now);
      kept.push([old, managed(old) ? now : { ...now, name: old.name }]);
    }
  }
  const named = (constraints: Iterable<Constraint>, { name }: Constraint): boolean =>
    [...constraints].some((each) => each.name === name);
  // Someone has rewritten it by hand, under the same name, into what no model can say.
  const customised = (now: Constraint): boolean =>
    inventory.has(before, now.kind, now.name) && !named(before.constraints, now);
  // A column that breaks every insert cannot be left alone, whoever made it.
  const droppable = (column: ShapedColumn): boolean =>
    inventory.isManaged(before, 'column', column.name) || needsValue(column);
  return {
    before,
    after,
    addedColumns: after.columns.filter(({ name }) => !findColumn(before, name)),
    droppedColumns: before.columns.filter((column) => !findColumn(after, column.name) && droppable(column)),
    keyChanged: JSON.stringify(before.primaryKey) !== JSON.stringify(after.primaryKey),
    added: [...missing].filter((now) => !customised(now)),
    dropped: [...unmatched].filter((old) => managed(old) || named(missing, old)),
    kept,
  };
}

/** Has the kept constraints that `must` picks dropped and added again. */
function rebuild(table: TableDifference, must: (old: Constraint, now: Constraint) => boolean): void {
  const picked = table.kept.filter(([old, now]) => must(old, now));
  table.kept = table.kept.filter((pair) => !picked.includes(pair));
  table.dropped.push(...picked.map(([old]) => old));
  table.added.push(...picked.map(([, now]) => now));
}

/** A foreign key cannot stand while either end changes type, or the index behind its target is replaced. */
function losesFooting(key: Constraint, table: TableDifference, all: readonly TableDifference[]): boolean {
  if (key.kind !== 'foreign key') return false;
  if (changesType(table, key.columns)) return true;
  const target = all.find(({ before }) => before.label === targetOf(key));
  if (target === undefined) return false;
  const { columns } = key.references;
  const backsIt = (each: Constraint): boolean =>
    each.kind === 'index' && each.unique && each.columns.every((column) => columns.includes(column));
  return target.keyChanged || changesType(target, columns) || target.dropped.some(backsIt);
}

function changesType({ before, after }: TableDifference, columns: readonly string[]): boolean {
  return columns.some(
    (name) => findColumn(before, name)?.canonical.type !== findColumn(after, name)?.canonical.type,
  );
}

/** The label of the table that a foreign key refers to. */
export function targetOf(constraint: Constraint): string | undefined {
  if (constraint.kind !== 'foreign key') return undefined;
  return labelOf({ schema: constraint.references.schema, name: constraint.references.table });
}
