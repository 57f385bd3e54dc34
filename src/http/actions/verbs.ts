import { ControllerDefinitionError } from '../errors.js';
import { declarationsAt, type RouteOptions, type Verb } from './declarations.js';

function route(verb: Verb, path: string | undefined, options: RouteOptions | undefined): MethodDecorator {
  if (path !== undefined && typeof path !== 'string') {
    throw new ControllerDefinitionError(
      "A verb decorator needs its parentheses, as in @Get() or @Get(':id').",
    );
  }
  // Decorators run from the bottom up.
  return (target, member) =>
    void declarationsAt(target, member).routes.unshift({ verb, path, where: options?.where });
}

/**
 * Makes a method the action for GET and HEAD. With no path the URL is `/<controller>/<action>`, and `index` is
 * `/<controller>`. A path with no leading slash is under the controller; one with a slash is absolute.
 *
 * @example
 * ```ts
 * @Get(':id/edit') edit(@Param('id', 'integer') id: number) {}
 * ```
 */
export const Get = (path?: string, options?: RouteOptions): MethodDecorator => route('GET', path, options);

/**
 * Makes a method the action for POST. Paths are as for {@link Get}.
 *
 * @example
 * ```ts
 * @Post('')
 * create(@ARDataBind('link', { allow: ['title', 'url'] }) link: Link) {}
 * ```
 */
export const Post = (path?: string, options?: RouteOptions): MethodDecorator => route('POST', path, options);

/**
 * Makes a method the action for PUT, and for a form that posts `_method=PUT`.
 *
 * @example
 * ```ts
 * @Put(':id/star')
 * star(@ARFetch('id') link: Link) {}
 * ```
 */
export const Put = (path?: string, options?: RouteOptions): MethodDecorator => route('PUT', path, options);

/**
 * Makes a method the action for PATCH, and for a form that posts `_method=PATCH`.
 *
 * @example
 * ```ts
 * @Patch(':id')
 * update(@ARDataBind('link', { allow: ['title'], autoLoad: 'always' }) link: Link) {}
 * ```
 */
export const Patch = (path?: string, options?: RouteOptions): MethodDecorator =>
  route('PATCH', path, options);

/**
 * Makes a method the action for DELETE, and for a form that posts `_method=DELETE`.
 *
 * @example
 * ```ts
 * @Delete(':id')
 * destroy(@ARFetch('id') link: Link) {}
 * ```
 */
export const Delete = (path?: string, options?: RouteOptions): MethodDecorator =>
  route('DELETE', path, options);
