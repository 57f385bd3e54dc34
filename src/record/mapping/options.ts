import type { ReferentialAction } from '../../database/schema/definitions.js';
import type { ValueOptions } from '../../values/value-type.js';

/** Options of `@Property`. */
export interface PropertyOptions extends ValueOptions {
  /** The column's name; the property's in snake_case unless given. */
  readonly column?: string;
  readonly nullable?: boolean;
  /** The column's default, which new records also start with. */
  readonly default?: unknown;
  /** An SQL expression as the column's default, read back after the insert. */
  readonly defaultSql?: string;
  /** Adds a unique index. `@ValidateIsUnique()` adds one too, and a field error. */
  readonly unique?: boolean;
  readonly index?: boolean;
  /** An SQL condition that every row must meet. */
  readonly check?: string;
  /** Written when the record is created and never after. */
  readonly insertOnly?: boolean;
  /** Never written: the database fills it. */
  readonly readOnly?: boolean;
  /** An SQL expression in place of a column. A function is given the table's quoted alias. */
  readonly formula?: string | ((table: string) => string);
  /** Loaded only by `with()` or `preload()`. */
  readonly lazy?: boolean;
  /** Left out of JSON. */
  readonly hidden?: boolean;
}

/** Options of `@PrimaryKey`. */
export interface PrimaryKeyOptions extends ValueOptions {
  readonly column?: string;
  /** A single integer, bigint or uuid key is generated unless this is false; any other is assigned. */
  readonly generated?: boolean;
}

/** Options of `@Embedded`. */
export interface EmbeddedOptions {
  /** What the columns' names start with; the property's name and `_` unless given. */
  readonly prefix?: string;
  /** Whether the whole value may be null, which is stored as null in every column. */
  readonly nullable?: boolean;
  readonly hidden?: boolean;
}

export type ValueCollectionKind = 'bag' | 'set' | 'list' | 'map';

/** Options of `@ValueCollection`. */
export interface ValueCollectionOptions extends ValueOptions {
  /** `list` (the default) keeps its order, `bag` does not, `set` is a `Set` and `map` is a `Map`. */
  readonly kind?: ValueCollectionKind;
  /** The type of a map's keys; `string` unless given. */
  readonly keyType?: 'string' | 'text' | 'integer' | 'bigint' | 'uuid' | 'date';
  readonly table?: string;
  readonly ownerColumn?: string | readonly string[];
  readonly valueColumn?: string;
  /** The column of a list's position or a map's key. */
  readonly keyColumn?: string;
  readonly lazy?: boolean;
  readonly hidden?: boolean;
}

/** What saving or deleting a record also does to the related records. */
export type Cascade = 'none' | 'save' | 'delete' | 'all' | 'allDeleteOrphan';

/** Options of `@BelongsTo`. */
export interface BelongsToOptions {
  /** The column, or one for each part of a composite key; `<property>_id` unless given. */
  readonly column?: string | readonly string[];
  readonly nullable?: boolean;
  readonly unique?: boolean;
  readonly insertOnly?: boolean;
  /** Makes the reference part of this record's own key. */
  readonly primaryKey?: boolean;
  readonly cascade?: Exclude<Cascade, 'allDeleteOrphan'>;
  /** What the database does to this row when the other is deleted. */
  readonly onDelete?: ReferentialAction;
  /** `null` reads a key that points nowhere as null, and leaves the foreign key out of the schema. */
  readonly notFound?: 'throw' | 'null';
}

/** Options of `@BelongsToAny`. */
export interface BelongsToAnyOptions {
  readonly column?: string;
  /** The column that names the target's class; `<property>_type` unless given. */
  readonly typeColumn?: string;
  readonly nullable?: boolean;
  readonly cascade?: Exclude<Cascade, 'allDeleteOrphan'>;
  readonly notFound?: 'throw' | 'null';
}

/** Where a many-to-many relation keeps its links. */
export interface LinkTableOptions {
  /** Both tables' names in alphabetical order unless given, as in `links_tags`. */
  readonly table?: string;
  readonly ownerColumn?: string | readonly string[];
  readonly targetColumn?: string | readonly string[];
  /** The other class's relation, whose table this one reads the other way round. */
  readonly inverseOf?: string;
}

/** An index over one or more properties. */
export interface IndexOptions<Name extends string = string> {
  readonly on: readonly Name[];
  readonly unique?: boolean;
  /** An SQL condition that makes the index partial. */
  readonly where?: string;
  readonly name?: string;
}

/** How a class is stored. */
export interface TableOptions {
  /** The class's name in snake_case and in the plural unless given. */
  readonly table?: string;
  readonly schema?: string;
  /** The name of a connection in the configuration. */
  readonly database?: string;
  /** On a base class: whether subclasses share its table or each add one of their own. */
  readonly inheritance?: 'singleTable' | 'joinedTables';
  /** On the base class of a single table: the column that names each row's class; `type` unless given. */
  readonly discriminator?: string;
  /** What that column holds for this class; the class's name unless given. */
  readonly discriminatorValue?: string;
  readonly indexes?: readonly IndexOptions[];
  /** SQL conditions that every row must meet, by constraint name. */
  readonly checks?: Readonly<Record<string, string>>;
  /** Makes the blank object that a row is read into, where `new` with no arguments will not do. */
  readonly instantiate?: () => object;
}
