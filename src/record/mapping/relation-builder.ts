import { MAX_IDENTIFIER_BYTES } from '../../database/limits.js';
import { singular, snakeCase } from '../../support/naming.js';
import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import type { ColumnBuilder } from './column-builder.js';
import { type DeclarationOf, mappedBaseOf, membersOf } from './declarations.js';
import { type KeyPart, keyShapeOf, referringNames } from './key-shape.js';
import type {
  Children,
  Column,
  ManyToMany,
  Reference,
  Relation,
  Table,
  Through,
  ValuesField,
} from './mapping.js';
import type { BelongsToOptions, Cascade } from './options.js';
import { Site } from './site.js';
import { type Naming, table, tableOf } from './tables.js';

type LinkTable = Pick<ManyToMany, 'table' | 'ownerColumns' | 'targetColumns'>;

const CASCADES: readonly string[] = ['none', 'save', 'delete', 'all', 'allDeleteOrphan'];

/** Collects the relations of one class, after those that it inherits. */
export class RelationBuilder {
  readonly relations: Relation[];
  readonly #columns: ColumnBuilder;
  readonly #naming: Naming;

  constructor(inherited: readonly Relation[], columns: ColumnBuilder, naming: Naming) {
    this.relations = [...inherited];
    this.#columns = columns;
    this.#naming = naming;
  }

  belongsTo(site: Site, { target, options }: DeclarationOf<'belongsTo'>): Reference {
    const type = site.mapped(site.resolve(target));
    const key = keyShapeOf(type);
    const names = site.columnNames(options.column, referringNames(site.property, key));
    if (options.nullable && options.primaryKey) site.fail('is part of the key, so it cannot be nullable.');
    if (!options.nullable && options.onDelete === 'set null') {
      site.fail('cannot be set to null on delete. Add { nullable: true }, or choose another `onDelete`.');
    }
    const parts = key.map((part, at) => ({ ...part, name: names[at]! }));
    return this.#reference(site, new Map([['', type]]), parts, options);
  }

  belongsToAny(site: Site, { targets, options }: DeclarationOf<'belongsToAny'>): Reference {
    const types = new Map(
      Object.entries(site.resolve(targets)).map(([tag, type]) => [tag, site.mapped(type)]),
    );
    const keys = [...types.values()].map((type) => keyShapeOf(type));
    const id = keys[0]?.[0];
    if (!id || types.has('')) return site.fail('needs named targets, as in `() => ({ post: Post })`.');
    if (keys.some((key) => key.length > 1 || key[0]?.type.sqlType !== id.type.sqlType)) {
      site.fail("keeps every target's key in one column. Give them all a single key of the same type.");
    }
    const prefix = snakeCase(site.property);
    const parts = [
      { ...id, name: options.column ?? `${prefix}_id` },
      { ...site.typed('string', {}), name: options.typeColumn ?? `${prefix}_type`, suffix: 'type' },
    ];
    return this.#reference(site, types, parts, options);
  }

  children(site: Site, declaration: DeclarationOf<'hasMany' | 'hasOne'>): Children {
    return this.#add({
      ...this.#common(site, declaration.cascade),
      kind: 'children',
      single: declaration.kind === 'hasOne',
      target: site.mapped(site.resolve(declaration.target)),
      inverse: declaration.inverse,
      deleteOrphans: declaration.cascade === 'allDeleteOrphan',
      scope: declaration.scope,
    });
  }

  manyToMany(site: Site, declaration: DeclarationOf<'manyToMany'>): ManyToMany {
    const relation: ManyToMany = {
      ...this.#common(site, declaration.cascade),
      ...this.#linkTable(site, declaration),
      kind: 'manyToMany',
      target: site.mapped(site.resolve(declaration.target)),
      scope: declaration.scope,
    };
    const twin = this.relations.find(
      (other) =>
        other.kind === 'manyToMany' &&
        other.table.sql === relation.table.sql &&
        other.ownerColumns[0] === relation.ownerColumns[0],
    );
    if (twin && !declaration.scope && declaration.options.table === undefined) {
      site.fail(`would share table "${relation.table.name}" with ${twin.name}. Give it its own { table }.`);
    }
    return this.#add(relation);
  }

  through(site: Site, { via, source }: DeclarationOf<'through'>): Through {
    return this.#add({ ...this.#common(site), kind: 'through', via, source });
  }

  values(site: Site, { typeName, options }: DeclarationOf<'values'>): ValuesField {
    const { kind: shape = 'list' } = options;
    const ownerTable = this.#columns.table;
    const keys = {
      list: { ...site.typed('integer', {}), column: options.keyColumn ?? 'position' },
      map: { ...site.typed(options.keyType ?? 'string', {}), column: options.keyColumn ?? 'key' },
      bag: undefined,
      set: undefined,
    };
    if (!(shape in keys)) site.fail(`has the unknown kind "${shape}".${suggest(shape, Object.keys(keys))}`);
    return {
      ...site.typed(typeName, options),
      kind: 'values',
      name: site.property,
      shape,
      table: sideTable(
        site,
        ownerTable.schema,
        options.table ?? `${snakeCase(site.owner.name)}_${snakeCase(site.property)}`,
      ),
      ownerColumns: site.columnNames(
        options.ownerColumn,
        referringNames(site.owner.name, keyShapeOf(site.owner)),
      ),
      valueColumn: options.valueColumn ?? 'value',
      key: keys[shape],
      lazy: !!options.lazy,
      hidden: !!options.hidden,
    };
  }

  #reference(
    site: Site,
    targets: ReadonlyMap<string, AbstractClass>,
    parts: readonly KeyPart[],
    options: BelongsToOptions,
  ): Reference {
    const columns: Column[] = [];
    const relation: Reference = {
      ...this.#common(site, options.cascade),
      kind: 'reference',
      polymorphic: !targets.has(''),
      targets,
      columns,
      options,
    };
    for (const [part, { name, typeName, type, operandType }] of parts.entries()) {
      const column = this.#columns.add(site, {
        name,
        typeName,
        type,
        operandType,
        source: { kind: 'reference', relation, part },
        nullable: !!options.nullable,
        updatable: !options.primaryKey && !options.insertOnly,
      });
      columns.push(column);
    }
    return this.#add(relation);
  }

  #linkTable(site: Site, { target, options }: DeclarationOf<'manyToMany'>): LinkTable {
    const other = site.mapped(site.resolve(target));
    if (options.inverseOf !== undefined) {
      const forward = membersOf(other).fields.get(options.inverseOf);
      if (forward?.kind !== 'manyToMany' || forward.options.inverseOf !== undefined) {
        return site.fail(
          `is the inverse of ${other.name}.${options.inverseOf}, which must be a ` +
            '@HasAndBelongsToMany that has no `inverseOf` itself.',
        );
      }
      const link = this.#linkTable(
        new Site(declarerOf(other, options.inverseOf), options.inverseOf),
        forward,
      );
      return { table: link.table, ownerColumns: link.targetColumns, targetColumns: link.ownerColumns };
    }
    const [own, theirs] = [tableOf(site.owner, this.#naming), tableOf(other, this.#naming)];
    const selfReferring = own.sql === theirs.sql;
    const names = selfReferring ? [own.name, snakeCase(site.property)] : [own.name, theirs.name].sort();
    const targetPrefix = selfReferring ? singular(site.property) : other.name;
    const link = {
      table: sideTable(
        site,
        (own.name <= theirs.name ? own : theirs).schema,
        options.table ?? names.join('_'),
      ),
      ownerColumns: site.columnNames(
        options.ownerColumn,
        referringNames(site.owner.name, keyShapeOf(site.owner)),
      ),
      targetColumns: site.columnNames(options.targetColumn, referringNames(targetPrefix, keyShapeOf(other))),
    };
    if (link.ownerColumns.some((name) => link.targetColumns.includes(name))) {
      site.fail('has one column name for both ends of the link. Give it a { targetColumn }.');
    }
    return link;
  }

  #common(site: Site, cascade: Cascade = 'none'): Omit<Through, 'kind' | 'via' | 'source'> {
    if (!CASCADES.includes(cascade))
      site.fail(`has the unknown cascade "${cascade}".${suggest(cascade, CASCADES)}`);
    return {
      name: site.property,
      owner: site.owner,
      index: this.relations.length,
      cascadeSave: cascade !== 'none' && cascade !== 'delete',
      cascadeDelete: cascade !== 'none' && cascade !== 'save',
    };
  }

  #add<T extends Relation>(relation: T): T {
    this.relations.push(relation);
    return relation;
  }
}

function sideTable(site: Site, schema: string | undefined, name: string): Table {
  if (Buffer.byteLength(name) <= MAX_IDENTIFIER_BYTES) return table(schema, name);
  return site.fail(
    `needs a table name of over ${MAX_IDENTIFIER_BYTES} bytes. Give it a shorter one with { table }.`,
  );
}

/** The highest mapped class, from `type` up, that has `property`. */
function declarerOf(type: AbstractClass, property: string): AbstractClass {
  const base = mappedBaseOf(type);
  return base && membersOf(base).fields.has(property) ? declarerOf(base, property) : type;
}
