import type { Mapping, Relation } from '../../record/mapping/mapping.js';
import type { AbstractClass } from '../../support/types.js';
import type { NamedType } from '../../values/typed-value.js';

interface MemberBase {
  readonly name: string;
  readonly nullable: boolean;
  /** Whether the record layer stores it, as opposed to its being a `@Field`. */
  readonly stored: boolean;
  /** Whether `'*'` allows it. */
  readonly plain: boolean;
  /** Set where only a new record takes a value. */
  readonly insertOnly?: boolean;
  /** Why no request may set it, as in "is read-only". */
  readonly sealed?: string | undefined;
}

export interface ValueMember extends MemberBase, NamedType {
  readonly kind: 'value';
  /** A password: bound as typed, and never shown. */
  readonly secret: boolean;
}

export interface ListMember extends MemberBase, NamedType {
  readonly kind: 'list';
  readonly isSet: boolean;
}

export interface MapMember extends MemberBase, NamedType {
  readonly kind: 'map';
  readonly key: NamedType;
}

export interface FileMember extends MemberBase {
  readonly kind: 'file';
  readonly many: boolean;
  readonly maxBytes: number | undefined;
  readonly accept: readonly string[];
}

/** An embedded value, or one or many objects of a class with `@Field`s. */
export interface ObjectMember extends MemberBase {
  readonly kind: 'object';
  readonly many: boolean;
  /** A function, since a class may hold its own kind. */
  readonly shape: () => Shape;
}

/** A relation, or a `@Field` that holds records. */
export interface RecordMember extends MemberBase {
  readonly kind: 'record';
  readonly many: boolean;
  /** By tag; unless it is polymorphic it has one, whose tag is empty. */
  readonly targets: ReadonlyMap<string, Mapping>;
  readonly relation: Exclude<Relation, { kind: 'through' }> | undefined;
  readonly shape: () => Shape;
}

export type NestedMember = ObjectMember | RecordMember;

export type Member = ValueMember | ListMember | MapMember | FileMember | NestedMember;

/** What binding and the form helper know of a record, an embedded value or a plain class. */
export interface Shape {
  readonly type: AbstractClass;
  readonly mapping: Mapping | undefined;
  readonly members: ReadonlyMap<string, Member>;
  /** Makes a new object, with its defaults. */
  readonly create: () => object;
}

export const isNested = (member: Member): member is NestedMember =>
  member.kind === 'object' || member.kind === 'record';
