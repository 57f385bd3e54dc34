import type {
  CheckDefinition,
  ColumnDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  ReferentialAction,
  TableDefinition,
} from '../../database/schema/definitions.js';
import { constraintName, quoteIdentifier, quoteLiteral } from '../../database/sql.js';
import { getOrCreate } from '../../support/objects.js';
import { MappingError } from '../errors.js';
import type { Column, Mapping, Table, Typed } from '../mapping/mapping.js';
import { columnsOf, targetsOf } from '../mapping/navigation.js';
import { uniqueColumns, uniqueIndexOf } from '../mapping/unique-index.js';
import { toParameter } from '../state/stored-values.js';

const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

export function foreignKey(
  table: Table,
  columns: readonly string[],
  target: Mapping,
  onDelete: ReferentialAction,
): ForeignKeyDefinition {
  return {
    name: constraintName(table.name, columns, 'fkey'),
    columns,
    references: { schema: target.table.schema, table: target.table.name, columns: namesOf(target.key) },
    onDelete,
  };
}

export function index(table: Table, columns: readonly string[], unique = false): IndexDefinition {
  return { name: constraintName(table.name, columns, unique ? 'key' : 'idx'), columns, unique };
}

/** Enums are checked text or numbers: PostgreSQL's own cannot gain and use a value in one transaction. */
export function enumCheck(table: Table, column: string, { type, typeName }: Typed): CheckDefinition[] {
  if (typeName !== 'enum' || !type.choices) return [];
  const choices = type.choices.map((choice) => quoteLiteral(toParameter(type, choice)));
  return [
    {
      name: constraintName(table.name, [column], 'enum'),
      expression: `${quoteIdentifier(column)} in (${choices.join(', ')})`,
    },
  ];
}

/** The table of a class. `sharers` are that class and the subclasses that are stored in the same table. */
export function recordTable(sharers: readonly [Mapping, ...Mapping[]]): TableDefinition {
  const [owner] = sharers;
  const { table, base } = owner;
  const primaryKey = namesOf(owner.key);
  const stored = [...new Set(sharers.flatMap((mapping) => mapping.columns))].filter(
    (column) => column.table === table && column.options.formula === undefined,
  );
  const columns = distinctColumns(owner, stored);
  const inheritedKey = base
    ? owner.key.map(({ name, type }) => ({ name, type: type.sqlType, nullable: false }))
    : [];
  const indexes = distinct(
    owner,
    sharers.flatMap((mapping) => declaredIndexes(mapping, table)),
  );
  const references = sharers.flatMap((mapping) => referencesIn(mapping, table));
  // PostgreSQL does not index foreign keys, and loading or deleting a parent needs it.
  const covers = [
    primaryKey,
    ...indexes.filter(({ where, lowerCase }) => !where && !lowerCase?.length).map((each) => each.columns),
  ];
  const uncovered = references.filter(
    ({ names }) => !covers.some((cover) => names.every((name, at) => cover[at] === name)),
  );
  return {
    schema: table.schema,
    name: table.name,
    columns: [...inheritedKey, ...columns.map(columnDefinition)],
    primaryKey,
    foreignKeys: distinct(owner, [
      ...(base ? [foreignKey(table, primaryKey, base, 'cascade')] : []),
      ...references.flatMap(({ constraint }) => constraint ?? []),
    ]),
    indexes: distinct(owner, [...indexes, ...uncovered.map(({ names }) => index(table, names))]),
    checks: distinct(owner, [...stored.flatMap(columnChecks), ...sharers.flatMap(tableChecks)]),
  };
}

/** Two that are declared alike are one. Two that only share a name would leave one of them out. */
function distinct<T extends { readonly name: string }>(owner: Mapping, items: readonly T[]): T[] {
  const byName = new Map<string, T>();
  for (const item of items) {
    if (JSON.stringify(getOrCreate(byName, item.name, () => item)) === JSON.stringify(item)) continue;
    throw new MappingError(
      `${owner.name} has two different indexes or constraints named "${item.name}". ` +
        'Give an index its own { name }, or a property its own { column }.',
    );
  }
  return [...byName.values()];
}

/** Subclasses in one table may share a column, and a read-only property may show one that is written. */
function distinctColumns(owner: Mapping, columns: readonly Column[]): Column[] {
  const byName = new Map<string, Column>();
  for (const column of columns) {
    const first = byName.get(column.name);
    if (first?.insertable && column.insertable && !isSameType(first, column)) {
      throw new MappingError(
        `Subclasses of ${owner.name} store ${first.property} and ${column.property} in the column "${column.name}" ` +
          'with different types. Give them one type, or give one of them another { column }.',
      );
    }
    if (!first?.insertable) byName.set(column.name, column);
  }
  return [...byName.values()];
}

function isSameType(a: Column, b: Column): boolean {
  return a.type.sqlType === b.type.sqlType && String(a.type.choices) === String(b.type.choices);
}

function columnDefinition({ name, type, nullable, sparse, generated, options }: Column): ColumnDefinition {
  const literal =
    options.default === undefined || options.default === null
      ? undefined
      : quoteLiteral(toParameter(type, options.default));
  return {
    name,
    type: type.sqlType,
    nullable: nullable || sparse,
    identity: generated === 'identity',
    default: generated === 'uuid' ? 'gen_random_uuid()' : (options.defaultSql ?? literal),
  };
}

function columnChecks(column: Column): CheckDefinition[] {
  const { table, name, options } = column;
  const own =
    options.check === undefined
      ? []
      : [{ name: constraintName(table.name, [name], 'check'), expression: options.check }];
  return column.source.kind === 'property' ? [...enumCheck(table, name, column), ...own] : [];
}

function tableChecks({ options }: Mapping): CheckDefinition[] {
  return Object.entries(options.checks ?? {}).map(([name, expression]) => ({ name, expression }));
}

function declaredIndexes(mapping: Mapping, table: Table): IndexDefinition[] {
  const inTable = (columns: readonly Column[], what: string): boolean => {
    const homes = new Set(
      columns.filter((column) => !mapping.key.includes(column)).map((column) => column.table),
    );
    if (homes.size <= 1) return (homes.size === 0 ? mapping.tables[0] : [...homes][0]) === table;
    throw new MappingError(
      `${what} of ${mapping.name} spans joined tables. Keep it to the properties of one class.`,
    );
  };
  const ofColumns = mapping.columns
    .filter((column) => column.table === table && (column.options.unique || column.options.index))
    .map(({ name, options }) => index(table, [name], options.unique));
  const ofReferences = mapping.relations
    .filter((relation) => relation.kind === 'reference')
    .filter(({ options, columns }) => options.unique && columns[0]!.table === table)
    .map(({ columns }) => index(table, namesOf(columns), true));
  const ofRules = mapping.uniques
    .filter((unique) => inTable(uniqueColumns(mapping, unique), `The unique rule on ${unique.property}`))
    .map((unique) => uniqueIndexOf(mapping, unique));
  const ofClass = (mapping.options.indexes ?? []).map(({ on, unique, where, name }) => {
    const columns = on.flatMap((property) => columnsOf(mapping, property));
    if (!inTable(columns, 'An index'))
      throw new MappingError(`An index of ${mapping.name} is on a base class's table. Move it there.`);
    const conventional = index(table, namesOf(columns), unique);
    const partial = constraintName(table.name, namesOf(columns), unique ? 'partial_key' : 'partial_idx');
    return { ...conventional, name: name ?? (where ? partial : conventional.name), where };
  });
  return [...ofColumns, ...ofReferences, ...ofRules, ...ofClass];
}

function referencesIn(
  mapping: Mapping,
  table: Table,
): { names: string[]; constraint: ForeignKeyDefinition | undefined }[] {
  return mapping.relations
    .filter((relation) => relation.kind === 'reference')
    .filter(({ columns }) => columns[0]!.table === table)
    .map((relation) => {
      const names = namesOf(relation.columns);
      const target = targetsOf(relation)[0]!;
      const { notFound, onDelete = 'no action' } = relation.options;
      const isEnforced = !relation.polymorphic && notFound !== 'null' && target.database === mapping.database;
      return { names, constraint: isEnforced ? foreignKey(table, names, target, onDelete) : undefined };
    });
}
