import { getOrCreate, lineageOf } from '../support/objects.js';
import { suggest } from '../support/suggest.js';
import type { AbstractClass } from '../support/types.js';
import { resolveValueType, type ValueTypeName } from '../values/registry.js';
import type { Parsed, ValueOptions } from '../values/value-type.js';
import { ComponentError, ViewDefinitionError } from './errors.js';

/** Options of `@ComponentParam`. */
export interface ComponentParamOptions extends ValueOptions {
  /** Unless given, a parameter is required if its field has no initial value. */
  readonly required?: boolean;
}

interface Declared {
  readonly required: boolean | undefined;
  readonly read: (value: unknown) => Parsed<unknown>;
}

export type DeclaredParameters = ReadonlyMap<string, Declared>;

const declared = new WeakMap<object, Map<string, Declared>>();

/**
 * Makes a field a parameter of the component, checked against a value type or a class if one is given.
 *
 * @example
 * ```ts
 * @ComponentParam(Link) link!: Link;
 * @ComponentParam('integer') limit = 5;
 * ```
 */
export function ComponentParam(
  type?: ValueTypeName | AbstractClass,
  options: ComponentParamOptions = {},
): (prototype: object, field: string) => void {
  return ({ constructor }, field) => {
    const read = readerFor(type, options, `${constructor.name}.${field}`);
    getOrCreate(declared, constructor, () => new Map<string, Declared>()).set(field, {
      required: options.required,
      read,
    });
  };
}

function readerFor(
  type: string | AbstractClass | undefined,
  options: ValueOptions,
  label: string,
): Declared['read'] {
  if (type === undefined) return (value) => ({ value });
  if (typeof type === 'function') {
    return (value) =>
      Object(value) instanceof type ? { value } : { problem: `must be an instance of ${type.name}` };
  }
  try {
    // A parameter is not a column, so text has no limit unless it is given one.
    const valueType = resolveValueType(
      type === 'string' && options.length === undefined ? 'text' : type,
      options,
    );
    return (value) => {
      const problem = valueType.check(value);
      if (problem === undefined) return { value };
      return typeof value === 'string' ? valueType.parse(value) : { problem };
    };
  } catch (cause) {
    throw new ViewDefinitionError(`@ComponentParam on ${label}: ${(cause as Error).message}`, { cause });
  }
}

/** The parameters that a component's class declares or inherits. */
export const parametersOf = (type: AbstractClass): DeclaredParameters =>
  new Map(lineageOf(type).flatMap((each) => [...(declared.get(each) ?? [])]));

/** Checks what a template passed and sets the component's fields. Gives every parameter's value. */
export function bindParameters(
  name: string,
  component: object,
  parameters: DeclaredParameters,
  given: Record<string, unknown>,
): Record<string, unknown> {
  if (parameters.size === 0) return given;
  const stray = Object.keys(given).find((key) => !parameters.has(key));
  if (stray !== undefined) {
    throw new ComponentError(
      `The component "${name}" has no parameter "${stray}".${suggest(stray, parameters.keys())}`,
    );
  }
  const fields = component as Record<string, unknown>;
  const bound: Record<string, unknown> = {};
  for (const [key, { required = fields[key] === undefined, read }] of parameters) {
    const value = given[key];
    if (value !== undefined && value !== null) {
      const result = read(value);
      if ('problem' in result)
        throw new ComponentError(`The parameter "${key}" of the component "${name}" ${result.problem}.`);
      fields[key] = result.value;
    } else if (required) {
      throw new ComponentError(
        `The component "${name}" needs "${key}". Write component('${name}', { ${key} }).`,
      );
    }
    bound[key] = fields[key];
  }
  return bound;
}
