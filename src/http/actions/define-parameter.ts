import { ControllerDefinitionError } from '../errors.js';
import { declarationsAt, type ParameterCompiler } from './declarations.js';

/**
 * Makes a decorator for an action's parameter. `compile` runs at boot, once for each route of the action, and
 * throws if the parameter cannot work; the function that it gives runs for each request, after the before filters.
 */
export function defineParameter(compile: ParameterCompiler): ParameterDecorator {
  return (target, member, index) => {
    const { parameters } = declarationsAt(target, member);
    if (member === undefined) {
      throw new ControllerDefinitionError(
        `Parameter ${index + 1} of the constructor of ${(target as Function).name} cannot take a value from ` +
          'the request. Move it to an action.',
      );
    }
    if (parameters.has(index)) {
      throw new ControllerDefinitionError(
        `Parameter ${index + 1} of ${target.constructor.name}.${String(member)} has two decorators. Keep one.`,
      );
    }
    parameters.set(index, compile);
  };
}
