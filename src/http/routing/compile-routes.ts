import { declaredLifetime } from '../../container/decorators.js';
import { leafSubclasses } from '../../container/leaf-subclasses.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import {
  Declarations,
  ownActions,
  type FilterUse,
  type ParameterReader,
  type RouteDeclaration,
} from '../actions/declarations.js';
import type { FilterPhase } from '../actions/filter-context.js';
import { Controller } from '../controller.js';
import { ControllerDefinitionError } from '../errors.js';
import { compileRescues, declarationsOf, targetOf } from './action-target.js';
import { compileConstraints } from './constraints.js';
import { conventionalRoutes } from './conventional-routes.js';
import { parameterNamesOf, pathFor } from './paths.js';
import { labelOf, type Route } from './route.js';

/**
 * The routes of every controller among `classes`. `application` is as a base class of them all. With `onRefused`,
 * an action that is wrong is told to it and left out.
 */
export function compileRoutes(
  classes: readonly AbstractClass[],
  application = new Declarations(),
  onRefused?: (error: unknown, controller: AbstractClass<Controller>, action: string) => void,
): Route[] {
  for (const type of classes) checkController(type);
  return leafSubclasses(classes, Controller).flatMap((controller) => {
    const conventional = conventionalRoutes(controller);
    const actions = new Set([...conventional.keys(), ...lineageOf(controller).flatMap(ownActions)]);
    return [...actions].flatMap((action) => {
      try {
        return compileAction(controller, action, conventional.get(action), application);
      } catch (error) {
        if (onRefused === undefined) throw error;
        onRefused(error, controller, action);
        return [];
      }
    });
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

function compileAction(
  controller: AbstractClass<Controller>,
  action: string,
  conventional: readonly RouteDeclaration[] | undefined,
  application: Declarations,
): Route[] {
  const onClasses = declarationsOf(controller);
  const onMethods = declarationsOf(controller, action);
  // A method that is given its routes anew keeps the filters that it had, but not its exemptions from them.
  const routed = onMethods.findLast(({ routes }) => routes.length > 0);
  const current = routed === undefined ? onMethods : onMethods.slice(onMethods.indexOf(routed));
  const applying = [...onClasses, ...current];

  const target = targetOf(controller, action);
  const shared = {
    ...target,
    rateLimits: [application, ...onClasses, ...onMethods]
      .flatMap(({ rateLimits }) => rateLimits)
      .map((rule, index) => ({ ...rule, name: rule.name ?? `${target.controllerName}.${action} ${index}` })),
    filters: filtersByPhase([application, ...onClasses], onMethods, current),
    rescues: rescuesByLevel(onClasses, onMethods),
    cache: applying.findLast(({ cache }) => cache !== undefined)?.cache,
    skipsSession: applying.some((each) => each.skipsSession),
  };
  const skipsCsrf = applying.some((each) => each.skipsCsrf);

  return (routed?.routes ?? conventional!).map(({ verb, path: written, where }) => {
    if (verb !== 'GET' && shared.skipsSession && !skipsCsrf) {
      throw new ControllerDefinitionError(
        `${labelOf(shared)} has @SkipSession(), but the CSRF check of its ${verb} needs the session. Remove it, ` +
          'or add @SkipCsrf() if the action does not rely on cookies.',
      );
    }
    const path = pathFor(controller, action, written);
    const parameterNames = parameterNamesOf(path);
    const constraints = compileConstraints(labelOf(shared), parameterNames, where);
    const readers = compileReaders(controller, action, current, parameterNames);
    return {
      ...shared,
      verb,
      path,
      parameterNames,
      constraints,
      readers,
      checksCsrf: verb !== 'GET' && !skipsCsrf,
    };
  });
}

function rescuesByLevel(
  onClasses: readonly Declarations[],
  onMethods: readonly Declarations[],
): Route['rescues'] {
  const all = [...onClasses, ...onMethods];
  const kept = all.slice(
    Math.max(
      all.findLastIndex(({ skipsRescues }) => skipsRescues),
      0,
    ),
  );
  return [onMethods, onClasses].map((level) =>
    compileRescues(
      level
        .filter((each) => kept.includes(each))
        .toReversed()
        .flatMap(({ rescues }) => rescues),
    ),
  );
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
