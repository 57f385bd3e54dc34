import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { ownDeclarations, type RouteDeclaration, type Verb } from '../actions/declarations.js';
import { ControllerDefinitionError } from '../errors.js';
import { controllerName, parameterNamesOf } from './paths.js';

const CONVENTION: Record<string, readonly (readonly [Verb, string])[]> = {
  index: [['GET', '']],
  new: [['GET', '/new']],
  create: [['POST', '']],
  show: [['GET', '/:id']],
  edit: [['GET', '/:id/edit']],
  update: [
    ['PATCH', '/:id'],
    ['PUT', '/:id'],
  ],
  destroy: [['DELETE', '/:id']],
};

/** The routes that `@Resources` gives to a controller's methods, by method. */
export function conventionalRoutes(controller: AbstractClass): Map<string, RouteDeclaration[]> {
  const options = lineageOf(controller)
    .map((type) => ownDeclarations(type)?.resources)
    .findLast(Boolean);
  if (options === undefined) return new Map();
  const actions = Object.keys(CONVENTION).filter((action) => action in controller.prototype);
  if (actions.length === 0) {
    throw new ControllerDefinitionError(
      `${controller.name} has @Resources(), but none of its methods: ${Object.keys(CONVENTION).join(', ')}.`,
    );
  }
  const base = `/${(options.path ?? controllerName(controller)).replace(/^\/|\/$/g, '')}`;
  const toRoute = ([verb, ending]: readonly [Verb, string]): RouteDeclaration => {
    const path = (base + ending).replace('//', '/');
    const applies = ([name]: [string, unknown]): boolean =>
      name !== 'id' || parameterNamesOf(path).includes(name);
    return { verb, path, where: Object.fromEntries(Object.entries(options.where ?? {}).filter(applies)) };
  };
  return new Map(actions.map((action) => [action, CONVENTION[action]!.map(toRoute)]));
}
