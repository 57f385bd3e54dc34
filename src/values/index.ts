export { StoredValueError, ValueTypeError } from './errors.js';
export {
  defineValueType,
  type JsonValue,
  type ValueOf,
  type ValueTypeName,
  type ValueTypes,
} from './registry.js';
export type { Parsed, ValueOptions, ValueType } from './value-type.js';
