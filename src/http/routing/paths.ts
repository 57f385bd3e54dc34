import { kebabCase } from '../../support/naming.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { ownDeclarations } from '../actions/declarations.js';
import { ControllerDefinitionError } from '../errors.js';

/** `:name`, or the `*` that takes the rest of a path. */
export const PATH_PARAMETER = /:\w+|\*$/g;

// Literal text and parameters; a parameter ends at a slash, a dot or a hyphen.
const WELL_FORMED = /^(?:[\p{L}\p{N}_~@./-]|:[A-Za-z_]\w*(?=[./-]|$))*(?:(?<=\/)\*)?$/u;

/** `UserAccountsController` is `user-accounts`, after its area if it has one, in URLs and under views/. */
export function controllerName(type: AbstractClass): string {
  const area = lineageOf(type)
    .map((each) => ownDeclarations(each)?.area)
    .findLast(Boolean);
  const name = ownDeclarations(type)?.name ?? kebabCase(type.name.replace(/(?<=.)Controller$/, ''));
  return area === undefined ? name : `${area}/${name}`;
}

/** The whole path for what a verb decorator was given. */
export function pathFor(controller: AbstractClass, action: string, written: string | undefined): string {
  const own = written ?? (action === 'index' ? '' : kebabCase(action));
  const whole = own.startsWith('/') ? own : `/${controllerName(controller)}/${own}`;
  const path = whole.replace(/(?<=.)\/$/, '');
  const names = parameterNamesOf(path);
  if (!WELL_FORMED.test(path) || path.includes('//') || new Set(names).size < names.length) {
    throw new ControllerDefinitionError(
      `${controller.name}.${action} cannot have the path "${written}". A path is made of plain segments and ` +
        ':parameters, each named once, and may end in /*. For an optional part, add a second verb decorator.',
    );
  }
  return path;
}

export const parameterNamesOf = (path: string): string[] =>
  (path.match(PATH_PARAMETER) ?? []).map((parameter) => parameter.replace(':', ''));

/** The same for any two paths that match the same URLs. */
export const shapeOf = (path: string): string => path.replace(/:\w+/g, ':');
