import type { AbstractClass } from '../../support/types.js';
import type { FilterUse, ParameterReader, RescueRule, Verb } from '../actions/declarations.js';
import type { FilterPhase } from '../actions/filter-context.js';
import type { Controller } from '../controller.js';

/** All that is needed to run one action for one verb and path, settled at boot. */
export interface Route {
  readonly verb: Verb;
  readonly path: string;
  readonly parameterNames: readonly string[];
  readonly controller: AbstractClass<Controller>;
  readonly action: string;
  /** Such as `views/links`. */
  readonly viewFolder: string;
  /** The view that is rendered when the action names none. */
  readonly view: string;
  /** Undefined where nothing was said. */
  readonly layout: string | false | undefined;
  readonly checksCsrf: boolean;
  readonly filters: Readonly<Record<FilterPhase, readonly FilterUse[]>>;
  /** One for each of the action's parameters. */
  readonly readers: readonly ParameterReader[];
  /** The action's rules, then the controller's. In each list a subclass's come first. */
  readonly rescues: readonly (readonly RescueRule[])[];
}

export const labelOf = ({ controller, action }: { controller: AbstractClass; action: string }): string =>
  `${controller.name}.${action}`;
