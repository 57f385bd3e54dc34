import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import type { RequestContext } from '../request-context.js';
import type { LayoutChoice } from '../results/action-result.js';
import type { RateRule } from '../security/rate-limits.js';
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

/** What a route's parameter must be. A regular expression has to match the whole value. */
export type Constraint = 'integer' | 'uuid' | RegExp | readonly string[];

/** Options of the verb decorators. */
export interface RouteOptions {
  /** By parameter. A URL that does not meet them goes to another route, or is a 404. */
  readonly where?: Readonly<Record<string, Constraint>> | undefined;
}

export interface RouteDeclaration extends RouteOptions {
  readonly verb: Verb;
  readonly path: string | undefined;
}

/** Options of `@Resources`. */
export interface ResourcesOptions extends RouteOptions {
  /** The whole path of the list, such as `/posts/:postId/comments`. The controller's own unless given. */
  readonly path?: string;
}

/** Options of `@HttpCache`. */
export interface CachePolicy {
  /** How long a copy may be used without asking. 0 unless given. */
  readonly maxAgeSeconds?: number;
  /** Lets shared caches keep the response, unless it used the session or the flash, or sets a cookie. */
  readonly public?: boolean;
  /** Sends a hash of the body as its ETag, and 304 to a client that has it. */
  readonly etag?: boolean;
  /** The request headers that the response depends on. */
  readonly vary?: readonly string[];
  /** Forbids every copy, whatever the verb and status. */
  readonly noStore?: boolean;
}

export interface RescueRule {
  /** A view in rescues/, or a controller's method. */
  readonly handler: string | { readonly controller: AbstractClass; readonly method: string };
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
  readonly routes: RouteDeclaration[] = [];
  readonly parameters = new Map<number, ParameterCompiler>();
  readonly filters: FilterUse[] = [];
  readonly skippedFilters: (FilterClass | 'all')[] = [];
  readonly rescues: RescueRule[] = [];
  readonly helpers: AbstractClass[] = [];
  readonly rateLimits: (Omit<RateRule, 'name'> & { readonly name: string | undefined })[] = [];
  layout: LayoutChoice | undefined;
  cache: CachePolicy | undefined;
  area: string | undefined;
  name: string | undefined;
  resources: ResourcesOptions | undefined;
  /** The source of the views that a scaffold brings, given the name that the controller has in URLs. */
  templates: ((controllerName: string) => Readonly<Record<string, string>>) | undefined;
  skipsCsrf = false;
  skipsRescues = false;
  skipsSession = false;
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
