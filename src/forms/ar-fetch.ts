import { defineParameter } from '../http/actions/define-parameter.js';
import type { HttpRequest } from '../http/request-context.js';
import { notFound } from '../record/query/find.js';
import type { AbstractClass } from '../support/types.js';
import { keyIn, keysIn, MALFORMED } from './binding/auto-load.js';
import { findEach, scopedSpec } from './binding/find-records.js';
import { Parameter } from './binding/parameter.js';
import type { BindScope } from './binding/plan.js';
import { inputAt, readInput, stepsOf } from './binding/read-input.js';
import { parseKeyText } from './shape/key-text.js';
import { shapeOf } from './shape/shape-of.js';

/** Options of `@ARFetch`. */
export interface ARFetchOptions {
  /** With `false`, a record that is not found is null and not a 404. */
  readonly required?: boolean;
  /** Gives a new record where none is found. */
  readonly create?: boolean;
  /** Relations and lazy properties to load with it. */
  readonly with?: readonly string[];
  /** The records that this request may have. Any other counts as not found. */
  readonly scope?: BindScope;
  /** The record's class, where the parameter's type cannot tell: `Link | null`, `Link[]`. */
  readonly type?: AbstractClass;
}

const OPTIONS = ['required', 'create', 'with', 'scope', 'type'];

/**
 * Loads a record by the key in the route, else the body, else the query string. A key that is missing,
 * malformed, unknown or out of scope gives a 404. An array parameter takes a repeated name, in one query.
 * For a composite key, give the name of each part.
 *
 * @example
 * ```ts
 * edit(@ARFetch('id', { scope: ownedByCurrentUser }) link: Link) {}
 * ```
 */
export function ARFetch(key: string | readonly string[], options: ARFetchOptions = {}): ParameterDecorator {
  return defineParameter((site) => {
    const parameter = new Parameter('@ARFetch', site, options, OPTIONS);
    const shape = shapeOf(parameter.recordClassOf(options.type));
    const mapping = shape.mapping!;
    const { create = false, required = !create, with: includes = [], scope } = options;
    const names = [key].flat();
    const isList = site.type === Array;
    parameter.checkIncludes(mapping, includes);
    if (create && required)
      parameter.fail('it cannot both require a record and create one. Keep one option.');
    if (names.length !== 1 && (isList || names.length !== mapping.key.length))
      parameter.fail(`give one name, or for one record a name for each part of the key of ${mapping.name}.`);

    return async (context) => {
      const texts = isList ? sentKeys(context.request, names[0]!) : [sentKey(context.request, names)];
      const keys = texts.map((text) => (text === '' ? undefined : parseKeyText(mapping, text)));
      const spec = scopedSpec(mapping, scope, context);
      const found = await findEach({ ...spec, includes: [...spec.includes, ...includes] }, keys);
      const records = found.map((record, at) => {
        if (record === undefined && required) throw notFound(mapping, texts[at]);
        return record ?? (create ? shape.create() : null);
      });
      return isList ? records : records[0];
    };
  });
}

/** The key under one name, or under a name for each of its parts. Empty if there is none. */
export function sentKey(request: HttpRequest, names: readonly string[]): string {
  const parts = names.map(
    (name) =>
      routeValue(request, name) ?? keyIn(inputAt(readInput(request, ['form', 'query']), stepsOf(name))) ?? '',
  );
  return parts.length === 1 ? parts[0]! : JSON.stringify(parts);
}

const routeValue = ({ params }: HttpRequest, name: string): string | undefined =>
  Object.hasOwn(params, name) ? params[name] : undefined;

function sentKeys(request: HttpRequest, name: string): string[] {
  const routed = routeValue(request, name);
  if (routed !== undefined) return [routed];
  const input = inputAt(readInput(request, ['form', 'query']), stepsOf(name));
  if (input === undefined) return [];
  const indexed = input.entries.flatMap(([, item]) => (item.children.size > 0 ? [MALFORMED] : keysIn(item)));
  return [...keysIn(input), ...indexed];
}
