import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import type { RequestContext } from '../request-context.js';
import type { ActionFilter, FilterPhase } from './filter-context.js';

export type Verb = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

// oxlint-disable-next-line typescript/no-explicit-any -- each filter has options of its own type
export type FilterClass = AbstractClass<ActionFilter<any>>;

export interface FilterUse {
  readonly type: FilterClass;
  readonly when: readonly FilterPhase[];
  readonly order: number;
  readonly options: object;
}

export interface RescueRule {
  readonly view: string;
  /** Undefined for a rule that takes any error. */
  readonly error: AbstractClass | undefined;
}

/** The parameter that a decorator sits on. */
export interface ParameterSite {
  readonly controller: AbstractClass;
  readonly action: string;
  readonly index: number;
  /** The parameter's entry in `design:paramtypes`; undefined where none was recorded. */
  readonly type: unknown;
  /** The names of the route's parameters, such as `id`. */
  readonly routeParameters: readonly string[];
  /** For error messages: "parameter 1 of LinksController.edit". */
  readonly label: string;
}

/** Gives the argument for one request. A promise is awaited before the next parameter is read. */
export type ParameterReader = (context: RequestContext) => unknown;

export type ParameterCompiler = (site: ParameterSite) => ParameterReader;

/** What decorators have said about one class, or one of its methods. Lists are in the order written. */
export class Declarations {
  readonly routes: { verb: Verb; path: string | undefined }[] = [];
  readonly parameters = new Map<number, ParameterCompiler>();
  readonly filters: FilterUse[] = [];
  readonly skippedFilters: (FilterClass | 'all')[] = [];
  readonly rescues: RescueRule[] = [];
  layout: string | false | undefined;
  skipsCsrf = false;
}

// Within a class, undefined is the key for the class itself.
const registry = new WeakMap<object, Map<string | undefined, Declarations>>();

/** The declarations that a decorator with these arguments adds to. */
export function declarationsAt(target: object, member: string | symbol | undefined): Declarations {
  const isClass = typeof target === 'function';
  const type = isClass ? target : target.constructor;
  if (typeof member === 'symbol' || (isClass && member !== undefined)) {
    throw new ControllerDefinitionError(
      `${type.name}.${String(member)} cannot be an action. Use a method that has a name and is not static.`,
    );
  }
  const members = getOrCreate(registry, type, () => new Map<string | undefined, Declarations>());
  return getOrCreate(members, member, () => new Declarations());
}

/** What the class itself declares, on itself or on one method. Nothing inherited is included. */
export const ownDeclarations = (type: AbstractClass, member?: string): Declarations | undefined =>
  registry.get(type)?.get(member);

/** The methods that the class itself gives a route. */
export function ownActions(type: AbstractClass): string[] {
  return [...(registry.get(type) ?? [])].flatMap(([member, { routes }]) =>
    member !== undefined && routes.length > 0 ? [member] : [],
  );
}
