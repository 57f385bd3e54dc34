import { ARDataBind } from '../forms/ar-data-bind.js';
import { ARFetch } from '../forms/ar-fetch.js';
import { declarationsAt } from '../http/actions/declarations.js';
import { defineParameter } from '../http/actions/define-parameter.js';
import { Param } from '../http/actions/param.js';
import type { Controller } from '../http/controller.js';
import { ControllerDefinitionError } from '../http/errors.js';
import { declarationsOf } from '../http/routing/action-target.js';
import { isRecordClass } from '../record/mapping/declarations.js';
import { mappingOf } from '../record/mapping/registry.js';
import type { AbstractClass } from '../support/types.js';
import {
  allowedPathsOf,
  describeModel,
  includesOf,
  type ModelDescription,
  sortPathsOf,
} from './describe-model.js';
import { printViews } from './print-views.js';
import { scaffoldActions, textPathsOf } from './scaffold-actions.js';

type Binder = (model: ModelDescription) => ParameterDecorator;

const fetched: Binder = ({ type, attributes }) => ARFetch('id', { type, with: includesOf(attributes) });

const bound =
  (autoLoad: 'never' | 'always'): Binder =>
  (model) => {
    const { one, type, attributes } = model;
    return ARDataBind(one, { type, autoLoad, allow: allowedPathsOf(model), with: includesOf(attributes) });
  };

const PARAMETERS: Readonly<Record<string, readonly Binder[]>> = {
  index: [
    () => Param('q', 'text', { default: '' }),
    (model) => Param('sort', 'enum', { values: sortPathsOf(model), default: model.naming }),
    () => Param('direction', 'enum', { values: ['asc', 'desc'], default: 'asc' }),
    () => Param('page', 'integer', { default: 1 }),
  ],
  show: [fetched],
  new: [],
  create: [bound('never')],
  edit: [fetched],
  update: [bound('always')],
  confirmDelete: [fetched],
  destroy: [fetched],
};

/**
 * Gives a controller the pages that list, show, create, edit and delete a model's records. A method or template
 * of the controller's own replaces the one of the same name.
 *
 * @example
 * ```ts
 * @Scaffold(Post) @RequireRole('admin')
 * export class PostsController extends Controller {}
 * ```
 */
export function Scaffold(type: AbstractClass): (controller: AbstractClass<Controller>) => void {
  return (controller) => {
    if (typeof type !== 'function' || !isRecordClass(type)) {
      throw new ControllerDefinitionError(
        `@Scaffold on ${controller.name} needs a model: a class that has @ActiveRecord(), as in @Scaffold(Post).`,
      );
    }
    // Not before the boot: the model's relations may lead to classes that are still loading.
    let description: ModelDescription | undefined;
    const model = (): ModelDescription => (description ??= describe(type, controller));
    const { prototype } = controller;

    for (const [action, value] of Object.entries(scaffoldActions(type, model))) {
      if (action in prototype) continue;
      Object.defineProperty(prototype, action, { value, writable: true, configurable: true });
      for (const [index, binder] of PARAMETERS[action]!.entries()) {
        atBoot(() => binder(model()))(prototype, action, index);
      }
    }

    const isRouted = declarationsOf(controller, 'confirmDelete').some(({ routes }) => routes.length > 0);
    if (!isRouted)
      declarationsAt(prototype, 'confirmDelete').routes.push({ verb: 'GET', path: ':id/delete' });
    const declarations = declarationsAt(controller, undefined);
    declarations.resources ??= {};
    declarations.templates = (name) => {
      const isSearchable = model().isSearchable || textPathsOf(model()).length > 0;
      return printViews({ ...model(), isSearchable }, name);
    };
  };
}

function describe(type: AbstractClass, controller: AbstractClass): ModelDescription {
  if (mappingOf(type).key.length === 1) return describeModel(type);
  throw new ControllerDefinitionError(
    `@Scaffold on ${controller.name} needs a model with a key of one column, and ${type.name} has several. ` +
      'Write its actions by hand.',
  );
}

/** A parameter's decorator that is chosen when the routes are compiled. */
function atBoot(choose: () => ParameterDecorator): ParameterDecorator {
  return defineParameter((site) => {
    const { prototype } = class {};
    choose()(prototype, site.action, site.index);
    return declarationsAt(prototype, site.action).parameters.get(site.index)!(site);
  });
}
