import { isRecordClass } from '../../record/mapping/declarations.js';
import { getOrCreate, lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { declareOn } from '../../validation/declarations.js';
import { validateNested } from '../../validation/validate-nested.js';
import type { ValueTypeName } from '../../values/registry.js';
import type { ValueOptions } from '../../values/value-type.js';
import { FieldDefinitionError } from '../errors.js';

/** Options of `@Field`. */
export interface FieldOptions extends ValueOptions {
  /** Whether it may be left empty, which binds as null. */
  readonly nullable?: boolean;
  /** Makes it an array. */
  readonly list?: boolean;
  /** `file`: the most bytes in one file. */
  readonly maxBytes?: number;
  /** `file`: media types and extensions, such as `['image/*', '.pdf']`. */
  readonly accept?: readonly string[];
}

export type FieldType = ValueTypeName | 'password' | 'file' | (() => AbstractClass);

export interface FieldDeclaration {
  readonly type: FieldType;
  readonly options: FieldOptions;
}

const declared = new WeakMap<object, Map<string, FieldDeclaration>>();

/**
 * Lets a property that is no column be bound and rendered: in a plain class, or beside a record's columns.
 * The type is a value type, `'password'`, `'file'`, or a function that gives a class.
 *
 * @example
 * ```ts
 * class Login {
 *   @Field('string') username!: string;
 *   @Field('password') password!: string;
 * }
 * ```
 */
export function Field(
  type: FieldType,
  options: FieldOptions = {},
): (prototype: object, property: string) => void {
  return (prototype, property) => {
    if (typeof prototype !== 'object' || typeof property !== 'string') {
      throw new FieldDefinitionError('@Field was put on a static member. Put it on a field of instances.');
    }
    getOrCreate(declared, prototype, () => new Map()).set(property, { type, options });
    if (typeof type !== 'function') return;
    declareOn(prototype).checks.set(`@Field ${property}`, {
      options: {},
      // A record that was only chosen is not this object's to judge.
      run: (target, errors) => (isRecordClass(type()) ? undefined : validateNested(target, property, errors)),
    });
  };
}

/** The `@Field`s of a class, inherited ones included. */
export function fieldsOf(type: AbstractClass): Map<string, FieldDeclaration> {
  return new Map(lineageOf(type).flatMap((each) => [...(declared.get(each.prototype as object) ?? [])]));
}
