import type { AbstractClass } from '../../support/types.js';
import { MappingError } from '../errors.js';
import { ColumnBuilder, instantiator } from './column-builder.js';
import { type ClassDeclaration, type ColumnRole, type Declaration, membersOf } from './declarations.js';
import { isKeyDeclaration, keyShapeOf } from './key-shape.js';
import type { Column, Field, Mapping } from './mapping.js';
import type { TableOptions } from './options.js';
import { RelationBuilder } from './relation-builder.js';
import { Site } from './site.js';
import { type Naming, tableOf } from './tables.js';

/** Turns what a class declares into its mapping. It looks at other classes' declarations only. */
export function buildMapping(
  type: AbstractClass,
  { options, defaultScopes }: ClassDeclaration,
  base: Mapping | undefined,
  naming: Naming,
): Mapping {
  if (base) checkSubclass(type, options, base);
  const inheritance = base ? base.inheritance : options.inheritance;
  const sharesTable = base !== undefined && inheritance === 'singleTable';
  const table = sharesTable ? base.table : tableOf(type, naming);
  const keyLength = keyShapeOf(type).length;
  const columns = new ColumnBuilder(base?.columns ?? [], table, sharesTable);
  const relations = new RelationBuilder(base?.relations ?? [], columns, naming);
  const fields = new Map(base?.fields);

  const declared = [...membersOf(type, base?.type).fields];
  const keys = declared.filter(([, declaration]) => isKeyDeclaration(declaration));
  for (const [property, declaration] of new Map([...keys, ...declared])) {
    const site = new Site(type, property);
    if (base && (fields.has(property) || isKeyDeclaration(declaration))) {
      site.fail(`is already settled by ${base.name}. Remove its decorator here.`);
    }
    if (property in type.prototype && !hasSetter(type.prototype, property)) {
      site.fail('has the name of a method or getter of its class. Rename it; { column } keeps the column.');
    }
    fields.set(property, buildField(site, declaration, columns, relations, keyLength > 1));
  }

  const discriminator = base ? base.discriminator : addDiscriminator(type, options, columns);
  const all = [...fields.values()];
  const { uniques, searchables } = membersOf(type);
  return {
    type,
    name: type.name,
    options,
    instantiate: options.instantiate ?? instantiator(type),
    base,
    rootType: base?.rootType ?? type,
    inheritance,
    discriminatorValue: options.discriminatorValue ?? type.name,
    database: base ? base.database : options.database,
    tables: tablesOf(base, table),
    table,
    columns: columns.columns,
    key: columns.columns.slice(0, keyLength),
    keyFields: base?.keyFields ?? (all.slice(0, keys.length) as Mapping['keyFields']),
    discriminator,
    roles: rolesOf(type, columns.columns, base),
    fields,
    columnFields: all.filter((field) => field.kind === 'value' || field.kind === 'embedded'),
    valuesFields: all.filter((field) => field.kind === 'values'),
    relations: relations.relations,
    uniques,
    searchables,
    defaultScopes: new Map([...(base?.defaultScopes ?? []), ...defaultScopes]),
  };
}

function buildField(
  site: Site,
  declaration: Declaration,
  columns: ColumnBuilder,
  relations: RelationBuilder,
  compositeKey: boolean,
): Field {
  switch (declaration.kind) {
    case 'key':
      return columns.key(site, declaration, compositeKey);
    case 'value':
      return columns.value(site, declaration);
    case 'embedded':
      return columns.embedded(site, declaration);
    case 'values':
      return relations.values(site, declaration);
    case 'belongsTo':
      return relations.belongsTo(site, declaration);
    case 'belongsToAny':
      return relations.belongsToAny(site, declaration);
    case 'hasMany':
    case 'hasOne':
      return relations.children(site, declaration);
    case 'manyToMany':
      return relations.manyToMany(site, declaration);
    case 'through':
      return relations.through(site, declaration);
  }
}

function checkSubclass(type: AbstractClass, options: TableOptions, base: Mapping): void {
  const root = base.rootType.name;
  if (!base.inheritance) {
    throw new MappingError(
      `${type.name} extends ${root}, which does not say how subclasses are stored. Give it ` +
        "@ActiveRecord({ inheritance: 'singleTable' }) or 'joinedTables'; " +
        'or, for a table of each class with all its columns, take @ActiveRecord() off the base class.',
    );
  }
  const shared = base.inheritance === 'singleTable' ? (['table', 'schema'] as const) : [];
  for (const option of ['inheritance', 'discriminator', 'database', ...shared] as const) {
    if (options[option] !== undefined) {
      throw new MappingError(`${type.name} cannot have its own { ${option} }. Move the option to ${root}.`);
    }
  }
}

function addDiscriminator(
  type: AbstractClass,
  options: TableOptions,
  columns: ColumnBuilder,
): Column | undefined {
  if (options.inheritance !== 'singleTable') return undefined;
  const site = new Site(type, '(discriminator)');
  return columns.add(site, {
    ...site.typed('string', {}),
    name: options.discriminator ?? 'type',
    source: { kind: 'discriminator' },
    updatable: false,
    options: { index: true },
  });
}

function tablesOf(base: Mapping | undefined, table: Mapping['table']): Mapping['tables'] {
  if (!base) return [table];
  return base.table === table ? base.tables : [...base.tables, table];
}

function rolesOf(
  type: AbstractClass,
  columns: readonly Column[],
  base: Mapping | undefined,
): Mapping['roles'] {
  const roles: Partial<Record<ColumnRole, Column>> = {};
  for (const column of columns) {
    if (!column.role) continue;
    const site = new Site(type, column.property);
    const first = roles[column.role];
    if (first) site.fail(`does what ${first.property} already does. Keep one of them.`);
    if (base && column.index >= base.columns.length) {
      site.fail(`applies to the whole hierarchy. Move it to ${base.rootType.name}.`);
    }
    roles[column.role] = column;
  }
  return roles;
}

function hasSetter(prototype: object | null, property: string): boolean {
  if (prototype === null) return false;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
  return descriptor
    ? 'set' in descriptor && !!descriptor['set']
    : hasSetter(Object.getPrototypeOf(prototype), property);
}
