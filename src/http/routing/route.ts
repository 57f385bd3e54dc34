import type { AbstractClass } from '../../support/types.js';
import type { CachePolicy, FilterUse, ParameterReader, Verb } from '../actions/declarations.js';
import type { FilterPhase } from '../actions/filter-context.js';
import type { Controller } from '../controller.js';
import type { LayoutChoice } from '../results/action-result.js';
import type { RateRule } from '../security/rate-limits.js';

/** A controller's method, and how its results are rendered. */
export interface ActionTarget {
  readonly controller: AbstractClass<Controller>;
  /** With its area, such as `admin/users`. */
  readonly controllerName: string;
  readonly action: string;
  /** Such as `views/links`. */
  readonly viewFolder: string;
  /** The view that is rendered when the action names none. */
  readonly view: string;
  /** Undefined where nothing was said. */
  readonly layout: LayoutChoice | undefined;
  /** The controller's own helpers, by name. */
  readonly helpers: ReadonlyMap<string, AbstractClass> | undefined;
}

/** All that is needed to run one action for one verb and path, settled at boot. */
export interface Route extends ActionTarget {
  readonly verb: Verb;
  readonly path: string;
  readonly parameterNames: readonly string[];
  /** One for each of `parameterNames`. */
  readonly constraints: readonly (RegExp | undefined)[];
  readonly cache: CachePolicy | undefined;
  readonly skipsSession: boolean;
  readonly checksCsrf: boolean;
  readonly rateLimits: readonly RateRule[];
  readonly filters: Readonly<Record<FilterPhase, readonly FilterUse[]>>;
  /** One for each of the action's parameters. */
  readonly readers: readonly ParameterReader[];
  /** The action's rules, then the controller's. In each list a subclass's come first. */
  readonly rescues: readonly (readonly RouteRescue[])[];
}

/** A `RescueRule`, made ready to run. */
export interface RouteRescue {
  /** A view in rescues/, or a controller's method. */
  readonly handler: string | ActionTarget;
  readonly error: AbstractClass | undefined;
}

export const labelOf = ({ controller, action }: { controller: AbstractClass; action: string }): string =>
  `${controller.name}.${action}`;
