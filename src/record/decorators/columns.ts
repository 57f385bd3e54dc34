import type { AbstractClass } from '../../support/types.js';
import type { ValueOf, ValueTypeName, ValueTypes } from '../../values/registry.js';
import type {
  EmbeddedOptions,
  PrimaryKeyOptions,
  PropertyOptions,
  ValueCollectionOptions,
} from '../mapping/options.js';
import { declaring, type Exactly, type FieldDecorator, type Nullable } from './field-decorator.js';

/** Options of `@Version` and the timestamps. */
export type ManagedColumnOptions = Pick<PropertyOptions, 'column' | 'index' | 'hidden'>;

/**
 * Maps the key. With no type it is an integer that the database counts up. Put it on several
 * properties for a composite key.
 *
 * @example
 * ```ts
 * @PrimaryKey('uuid') id!: string;
 * ```
 */
export function PrimaryKey<
  Name extends ValueTypeName = 'integer',
  const Options extends PrimaryKeyOptions = object,
>(type?: Name, options?: Exactly<Options, PrimaryKeyOptions>): FieldDecorator<ValueOf<Name, Options>> {
  return declaring({ kind: 'key', typeName: type ?? 'integer', options: options ?? {} });
}

/**
 * Maps a property to a column. A field whose TypeScript type disagrees does not compile.
 *
 * @example
 * ```ts
 * @Property('text', { nullable: true }) notes: string | null = null;
 * ```
 */
export function Property<Name extends ValueTypeName, const Options extends PropertyOptions = object>(
  type: Name,
  options?: Exactly<Options, PropertyOptions>,
): FieldDecorator<Nullable<NonNullable<ValueOf<Name, Options>>, Options>> {
  return declaring({ kind: 'value', typeName: type, options: options ?? {} });
}

/**
 * Counts a record's saves, so that saving one which someone else has changed throws `StaleRecordError`.
 *
 * @example
 * ```ts
 * @Version() version!: number;
 * ```
 */
export function Version(options: ManagedColumnOptions = {}): FieldDecorator<number> {
  return declaring({
    kind: 'value',
    typeName: 'integer',
    role: 'version',
    options: { ...options, default: 1 },
  });
}

/**
 * When the record was first saved.
 *
 * @example
 * ```ts
 * @CreatedAt() createdAt!: Date;
 * ```
 */
export function CreatedAt(options: ManagedColumnOptions = {}): FieldDecorator<Date> {
  return declaring({
    kind: 'value',
    typeName: 'datetime',
    role: 'createdAt',
    options: { ...options, defaultSql: 'now()' },
  });
}

/**
 * When the record was last saved with a change.
 *
 * @example
 * ```ts
 * @UpdatedAt() updatedAt!: Date;
 * ```
 */
export function UpdatedAt(options: ManagedColumnOptions = {}): FieldDecorator<Date> {
  return declaring({
    kind: 'value',
    typeName: 'datetime',
    role: 'updatedAt',
    options: { ...options, defaultSql: 'now()' },
  });
}

/**
 * Makes `delete` set this to the time and keep the row, which queries then pass over.
 *
 * @example
 * ```ts
 * @DeletedAt() deletedAt: Date | null = null;
 * ```
 */
export function DeletedAt(options: ManagedColumnOptions = {}): FieldDecorator<Date | null> {
  return declaring({
    kind: 'value',
    typeName: 'datetime',
    role: 'deletedAt',
    options: { ...options, nullable: true },
  });
}

/**
 * Stores a value object, whose class has `@Property` fields, in the record's own row.
 *
 * @example
 * ```ts
 * @Embedded(() => Address) billing!: Address;   // billing_street, billing_city
 * ```
 */
export function Embedded<Value extends object, const Options extends EmbeddedOptions = object>(
  type: () => AbstractClass<Value>,
  options?: Exactly<Options, EmbeddedOptions>,
): FieldDecorator<Nullable<Value, Options>> {
  return declaring({ kind: 'embedded', target: type, options: options ?? {} });
}

type MapKey<Options> = Options extends { readonly keyType: infer Name extends ValueTypeName }
  ? ValueTypes[Name]
  : string;

type Container<Value, Options> = Options extends { readonly kind: 'set' }
  ? Set<Value>
  : Options extends { readonly kind: 'map' }
    ? Map<MapKey<Options>, Value>
    : Value[];

/**
 * Stores an array, a Set or a Map of plain values in a table of its own. Change it in place.
 *
 * @example
 * ```ts
 * @ValueCollection('string', { kind: 'set' }) keywords = new Set<string>();
 * ```
 */
export function ValueCollection<
  Name extends ValueTypeName,
  const Options extends ValueCollectionOptions = object,
>(
  type: Name,
  options?: Exactly<Options, ValueCollectionOptions>,
): FieldDecorator<Container<ValueOf<Name, Options>, Options>> {
  return declaring({ kind: 'values', typeName: type, options: options ?? {} });
}
