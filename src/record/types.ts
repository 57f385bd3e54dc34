import type { Collection } from './associations/collection.js';
import type { Ref } from './associations/ref.js';

type Method = (...args: never[]) => unknown;
type ModelMember = 'errors' | 'isNewRecord' | 'hasChanges' | 'pendingChanges';
type Scalar = string | number | bigint | boolean | Date | Uint8Array;
type Many<Item = unknown> = readonly Item[] | ReadonlySet<Item> | ReadonlyMap<unknown, Item>;
// The shapes are tested for, not the classes: comparing two `Ref`s in full would never end for a cycle of models.
type Related<Value> = { readonly isLoaded: boolean; readonly value: Value };
type One<Value> = Related<Value> & { readonly id: unknown };

/**
 * Has `T` inferred as the members that an object is known to have. The types below cannot look into a type
 * parameter, such as `this` in a model's own method, but they can look into those.
 */
export type Known<T> = { [K in keyof T]: T[K] };

/** The names of a record's data: not its methods, and not what `Model` adds. */
export type PropertyName<T> = Exclude<
  { [K in keyof T]-?: 0 extends 1 & T[K] ? K : NonNullable<T[K]> extends Method ? never : K }[keyof T],
  T extends { readonly isNewRecord: boolean } ? ModelMember : never
> &
  string;

/** A key of any class: one value, or for a composite key an object of its properties. */
export type RecordKey = Scalar | Readonly<Record<string, unknown>>;

/** The type of a record's key. */
export type KeyOf<T> = T extends null ? null : T extends { readonly id: infer Key } ? Key : RecordKey;

/** The class that a relation's property holds. */
export type TargetOf<Field> =
  Field extends Related<infer Value> ? ItemOf<NonNullable<Value>> & object : never;

type ItemOf<Value> = Value extends (infer Item)[] ? Item : Value;

export type RelationName<T> = {
  [K in PropertyName<T>]: T[K] extends Related<unknown> ? K : never;
}[PropertyName<T>];

/** What a path can go on into: the record of a `Ref`, or an embedded value. */
type Inside<Field> =
  Field extends One<infer Value>
    ? NonNullable<Value>
    : Field extends Scalar | Many | Related<unknown>
      ? never
      : Field & object;

type Deeper = [never, 0, 1, 2];

/** A property, or a dotted path to one through embedded values and to-one relations: `owner.address.city`. */
export type ValuePath<T, Depth extends 0 | 1 | 2 = 2> = {
  [K in PropertyName<T>]:
    | K
    | (Depth extends 0 ? never : PathsBelow<K, Inside<NonNullable<T[K]>>, Deeper[Depth]>);
}[PropertyName<T>];

type PathsBelow<K extends string, Inner, Depth extends 0 | 1 | 2> = Inner extends object
  ? `${K}.${ValuePath<Inner, Depth> & string}`
  : never;

/** A property, or a dotted path to one through relations: `links.tags`. */
export type IncludePath<T, Depth extends 0 | 1 | 2 | 3 = 3> = {
  [K in PropertyName<T>]: K | (Depth extends 0 ? never : IncludesBelow<K, TargetOf<T[K]>, Deeper[Depth]>);
}[PropertyName<T>];

type IncludesBelow<K extends string, Target, Depth extends 0 | 1 | 2> = Target extends object
  ? `${K}.${IncludePath<Target, Depth> & string}`
  : never;

/** The declared type of the property at the end of a path; null too where a step on the way may be. */
export type FieldAt<T, Path> = Path extends keyof T
  ? T[Path]
  : Path extends `${infer K extends keyof T & string}.${infer Rest}`
    ? FieldAt<Inside<NonNullable<T[K]>>, Rest> | (null extends Held<T[K]> ? null : never)
    : never;

type Held<Field> = Field extends One<infer Value> ? Value : Field;

/** The value at a path as a query selects it. A reference gives its key. */
export type PathValue<T, Path> = Selected<FieldAt<T, Path>>;

type Selected<Field> = Field extends One<infer Value> ? KeyOf<Value> : Exclude<Field, undefined>;

/** The paths that can be summed: numbers, bigints, and decimals, which are strings. */
export type NumberPath<T> = {
  [P in ValuePath<T> & string]: NonNullable<FieldAt<T, P>> extends number | bigint | string ? P : never;
}[ValuePath<T> & string];

export type AverageOf<Value> = (NonNullable<Value> extends string ? string : number) | null;

/** What a property can be compared with. */
export type Operand<Field> =
  Field extends Related<unknown>
    ? TargetOf<Field> | KeyOf<TargetOf<Field>> | Ref<TargetOf<Field> | null> | Ref<TargetOf<Field>> | null
    : Field extends Scalar | null
      ? Field
      : Field extends Many<infer Item>
        ? Item | Field
        : unknown extends Field
          ? unknown
          : Field extends object
            ? Field | Where<Field>
            : never;

/** A filter: each property must equal its value, or one of a list. `null` finds those with none. */
export type Where<T> = {
  readonly [K in PropertyName<T>]?: Operand<T[K]> | readonly (Operand<T[K]> | null)[] | null;
};

/** The operators of `where(path, operator, value)`, with what each takes for a property of type `Field`. */
export interface Operands<Field> {
  '=': Operand<Field> | null;
  '!=': Operand<Field> | null;
  '<': NonNullable<Operand<Field>>;
  '<=': NonNullable<Operand<Field>>;
  '>': NonNullable<Operand<Field>>;
  '>=': NonNullable<Operand<Field>>;
  in: readonly (Operand<Field> | null)[];
  'not in': readonly (Operand<Field> | null)[];
  between: readonly [NonNullable<Operand<Field>>, NonNullable<Operand<Field>>];
  like: Text<Field>;
  ilike: Text<Field>;
  'not like': Text<Field>;
  'not ilike': Text<Field>;
  contains: Text<Field>;
  startsWith: Text<Field>;
  endsWith: Text<Field>;
}

type Text<Field> = Operand<Field> extends infer Value ? (Value extends string ? string : never) : never;

type Assignable<Field> =
  Field extends One<infer Value>
    ? Value | KeyOf<Value> | Field
    : Field extends Related<infer Items>
      ? Readonly<Items> | Collection<TargetOf<Field>>
      : Field extends Scalar | Many | null | undefined
        ? Field
        : Field | Values<Field>;

/** Values for some of a record's properties. A relation takes records, and a reference a key too. */
export type Values<T> = { readonly [K in PropertyName<T>]?: Assignable<T[K]> | undefined };
