import { ControllerDefinitionError } from '../errors.js';
import { declarationsAt, type Verb } from './declarations.js';

function route(verb: Verb, path: string | undefined): MethodDecorator {
  if (path !== undefined && typeof path !== 'string') {
    throw new ControllerDefinitionError(
      "A verb decorator needs its parentheses, as in @Get() or @Get(':id').",
    );
  }
  // Decorators run from the bottom up.
  return (target, member) => void declarationsAt(target, member).routes.unshift({ verb, path });
}

/**
 * Makes a method the action for GET and HEAD. With no path the URL is `/<controller>/<action>`, and `index` is
 * `/<controller>`. A path with no leading slash is under the controller; one with a slash is absolute.
 *
 * @example \@Get(':id/edit') edit(@Param('id', 'integer') id: number) {}
 */
export const Get = (path?: string): MethodDecorator => route('GET', path);

/** Makes a method the action for POST. Paths are as for {@link Get}. */
export const Post = (path?: string): MethodDecorator => route('POST', path);

/** Makes a method the action for PUT, and for a form that posts `_method=PUT`. */
export const Put = (path?: string): MethodDecorator => route('PUT', path);

/** Makes a method the action for PATCH, and for a form that posts `_method=PATCH`. */
export const Patch = (path?: string): MethodDecorator => route('PATCH', path);

/** Makes a method the action for DELETE, and for a form that posts `_method=DELETE`. */
export const Delete = (path?: string): MethodDecorator => route('DELETE', path);
