import type { AbstractClass } from '../../support/types.js';
import type { ValueType } from '../../values/value-type.js';
import type { SpecChange } from '../query/spec.js';
import type { ColumnRole, SearchDeclaration, UniqueDeclaration } from './declarations.js';
import type { BelongsToOptions, PropertyOptions, TableOptions, ValueCollectionKind } from './options.js';

export interface Table {
  readonly schema: string | undefined;
  readonly name: string;
  /** The quoted, qualified name. */
  readonly sql: string;
}

/** A value type as one column uses it. */
export interface Typed {
  readonly typeName: string;
  readonly type: ValueType;
  /** The same type with no length or precision, for the values that the column is compared with. */
  readonly operandType: ValueType;
}

export interface Column extends Typed {
  /** Where its value is in a record's row. */
  readonly index: number;
  readonly name: string;
  readonly table: Table;
  /** The dotted path of the property that it serves. */
  readonly property: string;
  /** Where its value comes from: a property, one part of a reference, or the record's class. */
  readonly source:
    | { readonly kind: 'property'; readonly path: readonly string[] }
    | { readonly kind: 'reference'; readonly relation: Reference; readonly part: number }
    | { readonly kind: 'discriminator' };
  /** Whether the property may be null. */
  readonly nullable: boolean;
  /** Whether some rows have no use for it: those of another subclass, or with a null embedded value. */
  readonly sparse: boolean;
  readonly insertable: boolean;
  readonly updatable: boolean;
  readonly generated: 'identity' | 'uuid' | undefined;
  readonly role: ColumnRole | undefined;
  readonly options: PropertyOptions;
}

export interface ValueField {
  readonly kind: 'value';
  readonly name: string;
  readonly column: Column;
}

export interface EmbeddedField {
  readonly kind: 'embedded';
  readonly name: string;
  readonly type: AbstractClass;
  readonly instantiate: () => object;
  readonly nullable: boolean;
  readonly hidden: boolean;
  readonly fields: ReadonlyMap<string, ColumnField>;
  readonly columns: readonly Column[];
}

/** A field that is stored in the record's own row. */
export type ColumnField = ValueField | EmbeddedField;

/** A collection of plain values in a table of its own. */
export interface ValuesField extends Typed {
  readonly kind: 'values';
  readonly name: string;
  readonly shape: ValueCollectionKind;
  readonly table: Table;
  readonly ownerColumns: readonly string[];
  readonly valueColumn: string;
  /** A list's position or a map's key. */
  readonly key: (Typed & { readonly column: string }) | undefined;
  readonly lazy: boolean;
  readonly hidden: boolean;
}

interface RelationBase {
  readonly name: string;
  /** The class that declares it. */
  readonly owner: AbstractClass;
  /** Its place among the mapping's relations. */
  readonly index: number;
  readonly cascadeSave: boolean;
  readonly cascadeDelete: boolean;
}

/** Belongs-to. A polymorphic one has several targets, and a last column that holds the target's tag. */
export interface Reference extends RelationBase {
  readonly kind: 'reference';
  readonly polymorphic: boolean;
  /** By tag; a plain reference has one, whose tag is empty. */
  readonly targets: ReadonlyMap<string, AbstractClass>;
  readonly columns: readonly Column[];
  readonly options: BelongsToOptions;
}

/** Has-many or has-one: the other side of a reference. */
export interface Children extends RelationBase {
  readonly kind: 'children';
  readonly single: boolean;
  readonly target: AbstractClass;
  readonly inverse: string;
  readonly deleteOrphans: boolean;
  readonly scope: SpecChange | undefined;
}

export interface ManyToMany extends RelationBase {
  readonly kind: 'manyToMany';
  readonly target: AbstractClass;
  readonly table: Table;
  readonly ownerColumns: readonly string[];
  readonly targetColumns: readonly string[];
  readonly scope: SpecChange | undefined;
}

/** Reaches records by following `via`, then `source` on each record found there. */
export interface Through extends RelationBase {
  readonly kind: 'through';
  readonly via: string;
  readonly source: string;
}

export type Relation = Reference | Children | ManyToMany | Through;

export type Field = ColumnField | ValuesField | Relation;

/** All that is known of how one class is stored. A subclass's lists start with those of its base. */
export interface Mapping {
  readonly type: AbstractClass;
  readonly name: string;
  readonly options: TableOptions;
  readonly instantiate: () => object;
  readonly base: Mapping | undefined;
  /** The top of the hierarchy, within which keys are unique. */
  readonly rootType: AbstractClass;
  readonly inheritance: TableOptions['inheritance'];
  readonly discriminatorValue: string;
  readonly database: string | undefined;
  /** The root's table, then one for each joined subclass down to this one. */
  readonly tables: readonly [Table, ...Table[]];
  /** The last of `tables`. */
  readonly table: Table;
  /** The key's columns come first. */
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  readonly keyFields: readonly (ValueField | Reference)[];
  readonly discriminator: Column | undefined;
  readonly roles: Readonly<Partial<Record<ColumnRole, Column>>>;
  readonly fields: ReadonlyMap<string, Field>;
  readonly columnFields: readonly ColumnField[];
  readonly valuesFields: readonly ValuesField[];
  readonly relations: readonly Relation[];
  readonly uniques: readonly UniqueDeclaration[];
  readonly searchables: readonly SearchDeclaration[];
  readonly defaultScopes: ReadonlyMap<string, SpecChange>;
}
