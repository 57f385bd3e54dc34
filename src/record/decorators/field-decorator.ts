import { MappingError } from '../errors.js';
import { type Declaration, declareField } from '../mapping/declarations.js';

/** A decorator that compiles only on a field whose type is `Expected`, or a narrower one. */
export type FieldDecorator<Expected> = <T extends object, Name extends string>(
  prototype: T,
  property: Name & (Name extends keyof T ? Agreement<Exclude<T[Name], undefined>, Expected> : unknown),
) => void;

/** A decorator that compiles only on a field of exactly this `Ref` or `Collection`. */
export type RelationDecorator<Expected> = <T extends object, Name extends string>(
  prototype: T,
  property: Name &
    (Name extends keyof T ? (Same<T[Name], Expected> extends true ? unknown : Mismatch<Expected>) : unknown),
) => void;

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;

/** What the compiler's message shows. */
interface Mismatch<Expected> {
  'the field must have the type': Expected;
}

// Narrower is fine, as for a branded string, but null must be allowed on both sides or on neither.
type Agreement<Field, Expected> = unknown extends Field
  ? unknown
  : [Field] extends [Expected]
    ? Same<Extract<Field, null>, Extract<Expected, null>> extends true
      ? unknown
      : Mismatch<Expected>
    : Mismatch<Expected>;

/** `Value`, or null too where the options allow it. */
export type Nullable<Value, Options> = Options extends { readonly nullable: true } ? Value | null : Value;

/** Refuses option names that `Known` does not have, which a generic parameter would let through. */
export type Exactly<Options, Known> = Options & Record<Exclude<keyof Options, keyof Known>, never>;

export function checkPlacement(prototype: unknown, property: unknown): void {
  if (typeof prototype === 'object' && prototype !== null && typeof property === 'string') return;
  throw new MappingError(
    typeof property === 'object'
      ? 'A mapping decorator was compiled as a standard decorator. Set "experimentalDecorators": true in tsconfig.json.'
      : 'A mapping decorator was put on a class, a static member or a symbol. Put it on a named field of instances.',
  );
}

export function declaring(declaration: Declaration): (prototype: object, property: string) => void {
  return (prototype, property) => {
    checkPlacement(prototype, property);
    declareField(prototype, property, declaration);
  };
}
