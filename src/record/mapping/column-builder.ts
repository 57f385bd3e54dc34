import { MAX_IDENTIFIER_BYTES } from '../../database/limits.js';
import { snakeCase } from '../../support/naming.js';
import type { AbstractClass } from '../../support/types.js';
import { type DeclarationOf, isRecordClass, membersOf } from './declarations.js';
import type { Column, ColumnField, EmbeddedField, Table, Typed, ValueField } from './mapping.js';
import { Site } from './site.js';

type ColumnDraft = Typed & Pick<Column, 'name' | 'source'> & Partial<Column>;

/** How deep in embedded values a property is. */
interface Nesting {
  readonly path: readonly string[];
  readonly prefix: string;
  readonly optional: boolean;
  readonly types: readonly AbstractClass[];
}

const TOP: Nesting = { path: [], prefix: '', optional: false, types: [] };
const GENERATORS: Record<string, Column['generated']> = {
  integer: 'identity',
  bigint: 'identity',
  uuid: 'uuid',
};

/** Makes blank instances. A constructor that needs arguments is not run: there are none to give it. */
export function instantiator(type: AbstractClass): () => object {
  const Concrete = type as new () => object;
  return type.length === 0 ? () => new Concrete() : () => Object.create(type.prototype) as object;
}

/** Collects the columns of one class, after those that it inherits. */
export class ColumnBuilder {
  readonly columns: Column[];
  readonly table: Table;
  readonly #sharesTable: boolean;

  constructor(inherited: readonly Column[], table: Table, sharesTable: boolean) {
    this.columns = [...inherited];
    this.table = table;
    this.#sharesTable = sharesTable;
  }

  add(site: Site, draft: ColumnDraft): Column {
    const column: Column = {
      index: this.columns.length,
      table: this.table,
      property: site.property,
      nullable: false,
      insertable: true,
      updatable: true,
      generated: undefined,
      role: undefined,
      options: {},
      ...draft,
      sparse: this.#sharesTable || !!draft.sparse,
    };
    if (Buffer.byteLength(column.name) > MAX_IDENTIFIER_BYTES) {
      site.fail(
        `needs a column name of over ${MAX_IDENTIFIER_BYTES} bytes. Give it a shorter one with { column }.`,
      );
    }
    const twin = this.columns.find(
      (other) => other.insertable && other.name === column.name && other.table === column.table,
    );
    if (twin && column.insertable) {
      site.fail(
        `writes column "${column.name}", as ${twin.property} does. ` +
          'Give one of them another { column }, or make one { readOnly: true }.',
      );
    }
    this.columns.push(column);
    return column;
  }

  key(site: Site, { typeName, options }: DeclarationOf<'key'>, composite: boolean): ValueField {
    const generator = composite ? undefined : GENERATORS[typeName];
    if (options.generated && !generator) {
      site.fail('cannot be generated: only a single integer, bigint or uuid key can. Remove { generated }.');
    }
    const column = this.add(site, {
      ...site.typed(typeName, options),
      name: options.column ?? snakeCase(site.property),
      source: { kind: 'property', path: [site.property] },
      updatable: false,
      generated: options.generated === false ? undefined : generator,
    });
    return { kind: 'value', name: site.property, column };
  }

  value(site: Site, { typeName, options, role }: DeclarationOf<'value'>, nesting = TOP): ValueField {
    const typed = site.typed(typeName, options);
    checkDefault(site, typed, options);
    if (nesting !== TOP && (options.lazy || role)) {
      site.fail('cannot be lazy, a version or a timestamp in an embedded value. Move it to the record.');
    }
    const path = [...nesting.path, site.property];
    const insertable = !options.readOnly && options.formula === undefined;
    const column = this.add(site, {
      ...typed,
      name: nesting.prefix + (options.column ?? snakeCase(site.property)),
      property: path.join('.'),
      source: { kind: 'property', path },
      nullable: !!options.nullable,
      sparse: nesting.optional,
      insertable,
      updatable: insertable && !options.insertOnly,
      role,
      options,
    });
    return { kind: 'value', name: site.property, column };
  }

  embedded(site: Site, { target, options }: DeclarationOf<'embedded'>, outer = TOP): EmbeddedField {
    const type = site.resolve(target);
    if (isRecordClass(type)) site.fail(`embeds ${type.name}, which has a table. Use @BelongsTo instead.`);
    if (outer.types.includes(type)) site.fail(`embeds ${type.name} in itself. Use a relation instead.`);
    const nesting: Nesting = {
      path: [...outer.path, site.property],
      prefix: outer.prefix + (options.prefix ?? `${snakeCase(site.property)}_`),
      optional: outer.optional || !!options.nullable,
      types: [...outer.types, type],
    };
    const first = this.columns.length;
    const members = membersOf(type);
    const fields = new Map<string, ColumnField>();
    for (const [property, declaration] of members.fields) {
      const inner = new Site(type, property);
      if (declaration.kind === 'value') fields.set(property, this.value(inner, declaration, nesting));
      else if (declaration.kind === 'embedded')
        fields.set(property, this.embedded(inner, declaration, nesting));
      else inner.fail('cannot be part of an embedded value, which holds only @Property and @Embedded.');
    }
    for (const { property } of members.uniques) {
      new Site(type, property).fail(
        'cannot be validated as unique in an embedded value. Use { unique: true }.',
      );
    }
    if (fields.size === 0) site.fail(`embeds ${type.name}, which has no @Property. Add at least one.`);
    return {
      kind: 'embedded',
      name: site.property,
      type,
      instantiate: instantiator(type),
      nullable: !!options.nullable,
      hidden: !!options.hidden,
      fields,
      columns: this.columns.slice(first),
    };
  }
}

function checkDefault(site: Site, { type }: Typed, options: DeclarationOf<'value'>['options']): void {
  if (options.default === undefined) return;
  if (options.defaultSql !== undefined) site.fail('has both { default } and { defaultSql }. Keep one.');
  if (options.default === null && options.nullable) return;
  const problem = type.check(options.default);
  if (problem) site.fail(`has a default that its column cannot hold: it ${problem}.`);
}
