import fc from 'fast-check';
import type { TableDefinition } from '../../../src/database/schema/definitions.js';
import { labelOf } from '../../../src/database/schema/shapes.js';
import { constraintName, quoteIdentifier, quoteLiteral } from '../../../src/database/sql.js';

// Each table and column is a slot with two possible names, so that a pair of schemas implies its renames.
const TABLES = [
  [{ name: 'user' }, { name: 'people' }],
  [{ name: 'order' }, { schema: 'sales', name: 'invoices' }],
  [{ name: `Long "${'é'.repeat(25)}` }, { name: 'v1.notes' }],
];
const COLUMNS = [
  ['title', 'heading'],
  ['select', "It's `${x}`"],
  ['__proto__', 'size'],
];
const TEXT = {
  defaults: ["'a'", quoteLiteral('it\'s "\\\n'), "lower('A')"],
  checks: ["in ('a', 'b')", "<> ''"],
};
const NUMBER = { defaults: ['0', quoteLiteral(-5), "'7'"], checks: ['> 0', 'in (1, 2)'] };
const TYPES = [
  ...['text', 'varchar(20)', 'varchar(21)'].map((type) => ({ type, ...TEXT })),
  ...['int4', 'bigint', 'numeric(8,2)', 'double precision'].map((type) => ({ type, ...NUMBER })),
  { type: 'boolean', defaults: ['true'], checks: ['is not null'] },
  { type: 'timestamptz(3)', defaults: ['now()', quoteLiteral(new Date(0))], checks: ["> '2000-01-01'"] },
  { type: 'uuid', defaults: ['gen_random_uuid()'], checks: ['is not null'] },
  { type: 'jsonb', defaults: [`'{"a":1}'`, "'[]'::jsonb"], checks: ["<> '1'"] },
];

const maybe = <T>(values: fc.Arbitrary<T>, freq = 2) => fc.option(values, { nil: undefined, freq });

const columnPlan = fc.record({
  name: fc.nat(1),
  type: fc.constantFrom(...TYPES),
  nullable: fc.boolean(),
  default: maybe(fc.nat(2)),
  check: maybe(fc.nat(1)),
  index: maybe(fc.record({ unique: fc.boolean(), lower: fc.boolean(), partial: fc.boolean() })),
});

const tablePlan = fc.record({
  name: fc.nat(1),
  key: fc.constantFrom(
    { type: 'integer', identity: true },
    { type: 'bigint', identity: true },
    { type: 'integer' },
    { type: 'uuid' },
  ),
  keyedBy: fc.constantFrom('id', 'both', 'none'),
  columns: fc.tuple(...COLUMNS.map(() => maybe(columnPlan, 4))),
  parent: maybe(
    fc.record({ slot: fc.nat(2), onDelete: fc.constantFrom('no action', 'cascade', 'set null') }),
    3,
  ),
});

const schemaPlan = fc.tuple(...TABLES.map(() => maybe(tablePlan, 5)));
type SchemaPlan = typeof schemaPlan extends fc.Arbitrary<infer T> ? T : never;

function tablesOf(plans: SchemaPlan): TableDefinition[] {
  return plans.flatMap((plan, slot) => {
    if (plan === undefined) return [];
    const own = TABLES[slot]![plan.name]!;
    const named = (column: string, suffix: string) => constraintName(own.name, [column], suffix);
    const table = {
      ...own,
      columns: [
        { name: 'id', nullable: false, ...plan.key },
        { name: 'part', type: 'integer', nullable: false },
      ] as any[],
      primaryKey: { id: ['id'], both: ['part', 'id'], none: [] }[plan.keyedBy],
      indexes:
        plan.keyedBy === 'id' ? [] : ([{ name: named('id', 'key'), columns: ['id'], unique: true }] as any[]),
      checks: [] as any[],
      foreignKeys: [] as any[],
    };
    for (const [place, column] of plan.columns.entries()) {
      if (column === undefined) continue;
      const name = COLUMNS[place]![column.name]!;
      const { type, defaults, checks } = column.type;
      const condition = `${quoteIdentifier(name)} ${checks[(column.check ?? 0) % checks.length]}`;
      table.columns.push({ name, type, nullable: column.nullable, default: defaults[column.default ?? -1] });
      if (column.check !== undefined)
        table.checks.push({ name: named(name, 'check'), expression: condition });
      if (column.index === undefined) continue;
      const { unique, lower, partial } = column.index;
      const lowerCase = lower && checks === TEXT.checks ? [name] : undefined;
      table.indexes.push({
        name: named(name, 'idx'),
        columns: [name],
        unique,
        lowerCase,
        where: partial ? condition : undefined,
      });
    }
    const parent = plan.parent && plans[plan.parent.slot];
    if (plan.parent && parent) {
      const { schema, name } = TABLES[plan.parent.slot]![parent.name]!;
      const references = { schema, table: name, columns: ['id'] };
      table.columns.push({ name: 'parent_id', type: parent.key.type, nullable: true });
      table.foreignKeys.push({
        name: named('parent_id', 'fkey'),
        columns: ['parent_id'],
        references,
        onDelete: plan.parent.onDelete,
      });
    }
    return [table];
  });
}

function hintsBetween(before: SchemaPlan, after: SchemaPlan): string[] {
  return TABLES.flatMap((names, slot) => {
    const [old, now] = [before[slot], after[slot]];
    if (old === undefined || now === undefined) return [];
    const label = labelOf(names[old.name]!);
    const hints = old.name === now.name ? [] : [`${label}=${labelOf(names[now.name]!)}`];
    for (const [place, columns] of COLUMNS.entries()) {
      const [from, to] = [old.columns[place]?.name, now.columns[place]?.name];
      if (from !== undefined && to !== undefined && from !== to)
        hints.push(`${label}.${columns[from]}=${columns[to]}`);
    }
    return hints;
  });
}

/** Two schemas, with or without the hints that lead from one to the other. */
export const schemaPairs = fc.tuple(schemaPlan, schemaPlan, fc.boolean()).map(([before, after, hinted]) => ({
  before: tablesOf(before),
  after: tablesOf(after),
  renames: hinted ? hintsBetween(before, after) : [],
}));
