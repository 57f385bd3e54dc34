import { resolveValueType, type ValueTypeName } from '../../values/registry.js';
import { isPasswordName, readSent, type Sender, trimmed } from '../../values/typed-value.js';
import type { Parsed, ValueOptions, ValueType } from '../../values/value-type.js';
import { ControllerDefinitionError, InvalidParameterError } from '../errors.js';
import type { HttpRequest } from '../request-context.js';
import { bodyField, isFormPost } from '../request-traits.js';
import type { ParameterSite } from './declarations.js';
import { defineParameter } from './define-parameter.js';

export interface ParamOptions extends ValueOptions {
  /** Used when the value is missing or empty. */
  readonly default?: unknown;
  /** With `false`, a value that is missing or empty is `undefined` and not a 400. */
  readonly required?: boolean;
  /** Gives an array, from a repeated name or a JSON array. A missing one is `[]`, unless `required` is set. */
  readonly list?: boolean;
}

/**
 * Takes a value from the route, else the body, else the query string. One that is missing or does not convert
 * gives a 400 that names it.
 *
 * @example
 * ```ts
 * index(@Param('page', 'integer', { default: 1 }) page: number) {}
 * ```
 */
export function Param(
  name: string,
  type: ValueTypeName = 'string',
  options: ParamOptions = {},
): ParameterDecorator {
  return defineParameter((site) => {
    const valueType = checkedValueType(site, type, options);
    const named = { typeName: type, type: valueType };
    const { list = false, required = !list, default: fallback } = options;
    const refuse = (problem: string): never => {
      throw new InvalidParameterError(`The parameter "${name}" ${problem}.`);
    };

    const isSecret = (type === 'string' || type === 'text') && isPasswordName(name);
    const read = (item: unknown, sender: Sender, isJson: boolean): Parsed<unknown> => {
      if (isJson && type === 'json') return valueType.parse(JSON.stringify(item));
      return isSecret && typeof item === 'string' ? valueType.parse(item) : readSent(named, item, sender);
    };

    return (context) => {
      const { sent, isJson, isTyped } = lookUp(context.request, name);
      const isWhole = isJson && type === 'json' && !list;
      const items = (Array.isArray(sent) && !isWhole ? sent : [sent]).filter(
        (item) => !isEmpty(item, isSecret),
      );
      if (items.length === 0) {
        // Copied, so that one request cannot change what the next one gets.
        if (fallback !== undefined) return Array.isArray(fallback) ? [...fallback] : fallback;
        if (required) refuse('is required');
        return list ? [] : undefined;
      }
      if (items.length > 1 && !list) refuse('must be given only once');
      const values = items.map((item) => {
        const parsed = read(item, { context, isProgram: !isTyped }, isJson);
        return 'problem' in parsed ? refuse(parsed.problem) : parsed.value;
      });
      return list ? values : values[0];
    };
  });
}

function lookUp(request: HttpRequest, name: string): { sent: unknown; isJson: boolean; isTyped?: boolean } {
  if (Object.hasOwn(request.params, name)) return { sent: request.params[name], isJson: false };
  const posted = bodyField(request, name);
  if (posted !== undefined)
    return { sent: posted, isJson: !isFormPost(request), isTyped: isFormPost(request) };
  return { sent: request.query[name], isJson: false };
}

function isEmpty(value: unknown, isSecret: boolean): boolean {
  if (typeof value !== 'string') return value === undefined || value === null;
  return (isSecret ? value : trimmed(value)) === '';
}

const RUNTIME_TYPES = new Map<unknown, readonly string[]>([
  [String, ['string', 'text', 'uuid', 'decimal', 'date', 'time']],
  [Number, ['integer', 'float']],
  [BigInt, ['bigint']],
  [Boolean, ['boolean']],
  [Date, ['datetime']],
]);
const KNOWN_TYPES = new Set([...RUNTIME_TYPES.values()].flat());

function checkedValueType(site: ParameterSite, type: string, options: ParamOptions): ValueType {
  const refuse = (problem: string, cause?: unknown): never => {
    throw new ControllerDefinitionError(`@Param on ${site.label}: ${problem}`, { cause });
  };
  let valueType: ValueType;
  try {
    valueType = resolveValueType(type, options);
  } catch (error) {
    return refuse((error as Error).message, error);
  }
  const fitting = RUNTIME_TYPES.get(site.type);
  if (fitting !== undefined && KNOWN_TYPES.has(type) && !fitting.includes(type)) {
    refuse(
      `the type '${type}' does not fit the parameter's TypeScript type. Use '${fitting.join("' or '")}'.`,
    );
  }
  if (site.type === Array && options.list !== true && type !== 'json')
    refuse('an array needs { list: true }.');
  if (fitting !== undefined && options.list === true)
    refuse('{ list: true } needs a parameter that is an array.');
  for (const fallback of options.list ? [options.default].flat() : [options.default]) {
    const problem = fallback === undefined || fallback === null ? undefined : valueType.check(fallback);
    if (problem !== undefined) refuse(`its default ${problem}.`);
  }
  return valueType;
}
