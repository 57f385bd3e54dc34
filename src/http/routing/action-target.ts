import { kebabCase } from '../../support/naming.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { helpersByName } from '../../views/view-classes.js';
import { ownDeclarations, type Declarations, type RescueRule } from '../actions/declarations.js';
import { Controller } from '../controller.js';
import { ControllerDefinitionError } from '../errors.js';
import { controllerName } from './paths.js';
import type { ActionTarget, RouteRescue } from './route.js';

/** What is written on a class, or on one of its methods, base class first. */
export const declarationsOf = (type: AbstractClass, member?: string): Declarations[] =>
  lineageOf(type).flatMap((each) => ownDeclarations(each, member) ?? []);

export function targetOf(controller: AbstractClass<Controller>, action: string): ActionTarget {
  const all = [...declarationsOf(controller), ...declarationsOf(controller, action)];
  const name = controllerName(controller);
  // A later one of the same name wins, so that a subclass can replace its base's.
  const helpers = all.flatMap((each) => [...helpersByName(each.helpers)]);
  return {
    controller,
    controllerName: name,
    action,
    viewFolder: `views/${name}`,
    view: kebabCase(action),
    layout: all.findLast(({ layout }) => layout !== undefined)?.layout,
    helpers: helpers.length === 0 ? undefined : new Map(helpers),
  };
}

export function compileRescues(rules: readonly RescueRule[]): RouteRescue[] {
  return rules.map(({ handler, error }) => {
    if (typeof handler === 'string') return { handler, error };
    const { controller, method } = handler;
    if (
      controller.prototype instanceof Controller &&
      typeof Reflect.get(controller.prototype, method) === 'function'
    ) {
      return { handler: targetOf(controller as AbstractClass<Controller>, method), error };
    }
    throw new ControllerDefinitionError(
      `@Rescue names ${controller.name}.${method}, which must be a method of a class that extends Controller.`,
    );
  });
}
