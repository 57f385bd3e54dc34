import { suggest } from '../support/suggest.js';
import { binaryType } from './binary.js';
import { booleanType } from './boolean.js';
import { dateType } from './date.js';
import { datetimeType } from './datetime.js';
import { decimalType } from './decimal.js';
import { enumType } from './enum.js';
import { ValueTypeError } from './errors.js';
import { floatType } from './float.js';
import { bigintType, integerType } from './integer.js';
import { jsonType, type JsonValue } from './json.js';
import { stringType, textType } from './text.js';
import { timeType } from './time.js';
import { uuidType } from './uuid.js';
import type { ValueOptions, ValueType } from './value-type.js';

export type { JsonValue };

/** The TypeScript type of each value type. Add to it beside a call of {@link defineValueType}. */
export interface ValueTypes {
  string: string;
  text: string;
  uuid: string;
  integer: number;
  float: number;
  bigint: bigint;
  decimal: string;
  boolean: boolean;
  date: string;
  time: string;
  datetime: Date;
  /** With `object`, because an interface has no index signature and so is never a `JsonValue`. */
  json: JsonValue | object;
  binary: Uint8Array;
  enum: string | number;
}

/** The name of a value type, such as `'integer'`. */
export type ValueTypeName = keyof ValueTypes;

type ChoiceOf<Values> = Values extends readonly (infer Item)[] ? Item : Values[keyof Values & string];

type EnumValue<Options> = Options extends { readonly values: infer Values }
  ? ChoiceOf<Values>
  : ValueTypes['enum'];

/** The TypeScript type of a value type's values. For `'enum'` it is the union of `Options['values']`. */
export type ValueOf<Name extends ValueTypeName, Options = ValueOptions> = Name extends 'enum'
  ? EnumValue<Options>
  : ValueTypes[Name];

const builtIn = new Map<string, (options: ValueOptions) => ValueType>([
  ['string', stringType],
  ['text', () => textType],
  ['uuid', () => uuidType],
  ['integer', () => integerType],
  ['float', () => floatType],
  ['bigint', () => bigintType],
  ['decimal', decimalType],
  ['boolean', () => booleanType],
  ['date', () => dateType],
  ['time', () => timeType],
  ['datetime', () => datetimeType],
  ['json', () => jsonType],
  ['binary', () => binaryType],
  ['enum', enumType],
]);
const factories = new Map(builtIn);

/** The one built-in type that each option applies to. */
const OPTION_OWNERS = [
  ['length', 'string'],
  ['precision', 'decimal'],
  ['scale', 'decimal'],
  ['values', 'enum'],
  ['storeAs', 'enum'],
] as const;

/**
 * Adds a value type, which columns, fields and parameters can then name.
 *
 * @example
 * declare module 'railkeep' {
 *   interface ValueTypes { link: URL }
 * }
 * defineValueType('link', () => ({ sqlType: 'text', parse, format, check, toDatabase, fromDatabase, equals }));
 */
export function defineValueType<Name extends ValueTypeName>(
  name: Name,
  create: (options: ValueOptions) => ValueType<ValueTypes[Name]>,
): void {
  if (factories.has(name)) {
    throw new ValueTypeError(`There is already a value type "${name}". Give the new one another name.`);
  }
  factories.set(name, create);
}

/** The value type of that name, narrowed by `options`. Keys that are not value options are ignored. */
export function resolveValueType(name: string, options: ValueOptions = {}): ValueType {
  const create = factories.get(name);
  if (create === undefined) {
    throw new ValueTypeError(
      `There is no value type "${name}".${suggest(String(name), factories.keys())} ` +
        'A type of your own must be added with defineValueType before it is used.',
    );
  }
  for (const [option, owner] of builtIn.has(name) ? OPTION_OWNERS : []) {
    if (options[option] === undefined || owner === name) continue;
    throw new ValueTypeError(
      `The type "${name}" has no option "${option}". Remove the option, or use the type "${owner}".`,
    );
  }
  return create(options);
}
