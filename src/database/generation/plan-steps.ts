import { type Constraint, findColumn, type ShapedTable } from '../schema/shapes.js';
import {
  addColumn,
  addConstraint,
  call,
  changeColumn,
  createTable,
  dropConstraint,
  oneOrMany,
  reference,
  renameConstraint,
  type Step,
} from './calls.js';
import { type Differences, type TableDifference, targetOf } from './differences.js';

const isForeignKey = (constraint: Constraint): boolean => constraint.kind === 'foreign key';
const isLocal = (constraint: Constraint): boolean => !isForeignKey(constraint);
const inverse = ({ up, down }: Step): Step => ({ up: down, down: up });

/** The steps in an order that PostgreSQL accepts, both forwards and, inverted, backwards. */
export function planSteps({ created, dropped, kept }: Differences): Step[] {
  const adding = (pick: typeof isLocal): Step[] =>
    kept.flatMap((table) => table.added.filter(pick).map((each) => constraintStep(table.after, each)));
  const dropping = (pick: typeof isLocal): Step[] =>
    kept.flatMap((table) =>
      table.dropped.filter(pick).map((each) => inverse(constraintStep(table.before, each))),
    );
  const rekeyed = kept.filter((table) => table.keyChanged);
  return [
    ...dropping(isForeignKey),
    ...creationSteps(dropped).map(inverse).reverse(),
    ...dropping(isLocal),
    ...rekeyed.flatMap((table) => keySteps(table.before)).map(inverse),
    ...kept.flatMap(renameSteps),
    ...kept.flatMap(columnSteps),
    ...rekeyed.flatMap((table) => keySteps(table.after)),
    ...adding(isLocal),
    ...creationSteps(created),
    ...adding(isForeignKey),
  ];
}

function constraintStep(table: ShapedTable, constraint: Constraint): Step {
  return { up: addConstraint(table, constraint), down: dropConstraint(table, constraint) };
}

function keySteps(table: ShapedTable): Step[] {
  if (table.primaryKey.length === 0) return [];
  const on = reference(table);
  return [{ up: call('addPrimaryKey', on, oneOrMany(table.primaryKey)), down: call('dropPrimaryKey', on) }];
}

function renameSteps({ after, kept }: TableDifference): Step[] {
  return kept
    .filter(([old, now]) => old.name !== now.name)
    .map(([old, now]) => ({
      up: renameConstraint(after, old, now),
      down: renameConstraint(after, now, old),
    }));
}

// Drops come last, which leaves a place to copy data from old columns into new ones.
function columnSteps({ before, after, addedColumns, droppedColumns }: TableDifference): Step[] {
  const adding = (column: (typeof addedColumns)[number]): Step => ({
    up: addColumn(after, column),
    down: call('dropColumn', reference(after), column.name),
  });
  const changes = after.columns.flatMap((now): Step[] => {
    const old = findColumn(before, now.name);
    const up = old && changeColumn(after, old, now);
    return old && up ? [{ up, down: changeColumn(after, now, old) }] : [];
  });
  return [...addedColumns.map(adding), ...changes, ...droppedColumns.map(adding).map(inverse)];
}

/** Each table after those that it refers to. Only keys that close a cycle have to wait until the end. */
function creationSteps(tables: readonly ShapedTable[]): Step[] {
  const steps: Step[] = [];
  const closing: Step[] = [];
  const started = new Set<ShapedTable>();
  const finished = new Set<ShapedTable>();
  const tableOf = (constraint: Constraint): ShapedTable | undefined =>
    tables.find(({ label }) => label === targetOf(constraint));
  const create = (table: ShapedTable | undefined): void => {
    if (table === undefined || started.has(table)) return;
    started.add(table);
    for (const constraint of table.constraints) create(tableOf(constraint));
    steps.push({ up: createTable(table), down: call('dropTable', reference(table)) });
    finished.add(table);
    for (const constraint of table.constraints) {
      const target = tableOf(constraint);
      if (target === undefined || finished.has(target)) steps.push({ up: addConstraint(table, constraint) });
      else closing.push(constraintStep(table, constraint));
    }
  };
  for (const table of tables) create(table);
  return [...steps, ...closing];
}
