import { declaredLifetime } from '../../container/decorators.js';
import { leafSubclasses } from '../../container/leaf-subclasses.js';
import { kebabCase } from '../../support/naming.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import {
  ownActions,
  ownDeclarations,
  type Declarations,
  type FilterUse,
  type ParameterReader,
} from '../actions/declarations.js';
import type { FilterPhase } from '../actions/filter-context.js';
import { Controller } from '../controller.js';
import { ControllerDefinitionError } from '../errors.js';
import { controllerSlug, parameterNamesOf, pathFor } from './paths.js';
import { labelOf, type Route } from './route.js';

/** The routes of every controller among `classes`. */
export function compileRoutes(classes: readonly AbstractClass[]): Route[] {
  for (const type of classes) checkController(type);
  return leafSubclasses(classes, Controller).flatMap((controller) => {
    const actions = new Set(lineageOf(controller).flatMap(ownActions));
    return [...actions].flatMap((action) => compileAction(controller, action));
  });
}

function checkController(type: AbstractClass): void {
  const isController = type.prototype instanceof Controller;
  const actions = ownActions(type);
  if (!isController && actions.length > 0) {
    throw new ControllerDefinitionError(
      `${type.name} has actions, so write "class ${type.name} extends Controller".`,
    );
  }
  if (isController && declaredLifetime(type) === 'singleton') {
    throw new ControllerDefinitionError(
      `${type.name} cannot be a @Singleton(): a controller holds one request. Use @PerRequest().`,
    );
  }
  const taken = actions.find((action) => action in Controller.prototype);
  if (taken !== undefined) {
    throw new ControllerDefinitionError(
      `${type.name}.${taken} hides the controller's own "${taken}". Rename the method, and keep its URL by ` +
        `giving the path, as in @Get('${taken}').`,
    );
  }
}

function compileAction(controller: AbstractClass<Controller>, action: string): Route[] {
  const lineage = lineageOf(controller);
  const onClasses = lineage.flatMap((type) => ownDeclarations(type) ?? []);
  const onMethods = lineage.flatMap((type) => ownDeclarations(type, action) ?? []);
  // A method that is given its routes anew keeps the filters that it had, but not its exemptions from them.
  const routed = onMethods.findLast(({ routes }) => routes.length > 0)!;
  const current = onMethods.slice(onMethods.indexOf(routed));

  const shared = {
    controller,
    action,
    viewFolder: `views/${controllerSlug(controller)}`,
    view: kebabCase(action),
    layout: [...onClasses, ...onMethods].findLast(({ layout }) => layout !== undefined)?.layout,
    filters: filtersByPhase(onClasses, onMethods, current),
    rescues: [onMethods, onClasses].map((level) => level.toReversed().flatMap(({ rescues }) => rescues)),
  };
  const skipsCsrf = [...onClasses, ...current].some((each) => each.skipsCsrf);

  return routed.routes.map(({ verb, path: written }) => {
    const path = pathFor(controller, action, written);
    const parameterNames = parameterNamesOf(path);
    const readers = compileReaders(controller, action, current, parameterNames);
    return { ...shared, verb, path, parameterNames, readers, checksCsrf: verb !== 'GET' && !skipsCsrf };
  });
}

function filtersByPhase(
  onClasses: readonly Declarations[],
  onMethods: readonly Declarations[],
  current: readonly Declarations[],
): Route['filters'] {
  const without = (uses: FilterUse[], { skippedFilters }: Declarations): FilterUse[] =>
    skippedFilters.includes('all') ? [] : uses.filter(({ type }) => !skippedFilters.includes(type));

  let uses: FilterUse[] = [];
  for (const each of onClasses) uses = [...without(uses, each), ...each.filters];
  for (const each of onMethods) {
    uses = [...uses, ...each.filters];
    if (current.includes(each)) uses = without(uses, each);
  }
  uses.sort((a, b) => a.order - b.order);

  const inPhase = (phase: FilterPhase): FilterUse[] => uses.filter(({ when }) => when.includes(phase));
  return {
    beforeAction: inPhase('beforeAction'),
    afterAction: inPhase('afterAction'),
    afterRendering: inPhase('afterRendering'),
  };
}

function compileReaders(
  controller: AbstractClass,
  action: string,
  current: readonly Declarations[],
  routeParameters: readonly string[],
): ParameterReader[] {
  const compilers = current.findLast(({ parameters }) => parameters.size > 0)?.parameters;
  const types: unknown[] = Reflect.getMetadata('design:paramtypes', controller.prototype, action) ?? [];
  const method: unknown = controller.prototype[action];
  if (typeof method !== 'function') {
    throw new ControllerDefinitionError(
      `${labelOf({ controller, action })} has a route, so it must be a method.`,
    );
  }
  const count = Math.max(method.length, ...[...(compilers?.keys() ?? [])].map((index) => index + 1));

  return Array.from({ length: count }, (_, index) => {
    const label = `parameter ${index + 1} of ${labelOf({ controller, action })}`;
    const compile = compilers?.get(index);
    if (compile === undefined) {
      throw new ControllerDefinitionError(
        `Nothing gives a value to ${label}. Mark it with @Param, @ARFetch or @ARDataBind; services go in the constructor.`,
      );
    }
    return compile({ controller, action, index, type: types[index], routeParameters, label });
  });
}
