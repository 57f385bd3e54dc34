import { declare } from './decorators.js';
import type { ResourcesOptions } from './declarations.js';

const NAME = /^[\p{L}\p{N}_-]+$/u;

/**
 * Puts a controller, and its subclasses, in an area: `/admin/users`, with views in views/admin/users/.
 *
 * @example
 * ```ts
 * @Area('admin')
 * ```
 */
export function Area(name: string): ClassDecorator {
  return declare('Area', (declarations, refuse) => {
    const parts = typeof name === 'string' ? name.replace(/^\/|\/$/g, '').split('/') : [''];
    if (!parts.every((part) => NAME.test(part))) refuse("needs a name such as 'admin' or 'api/v1'.");
    declarations.area = parts.join('/');
  });
}

/**
 * Names a controller in URLs and under views/, in place of the name of its class.
 *
 * @example
 * ```ts
 * @Area('admin') @ControllerName('users') class AdminUsersController extends Controller {}
 * ```
 */
export function ControllerName(name: string): ClassDecorator {
  return declare('ControllerName', (declarations, refuse) => {
    if (typeof name !== 'string' || !NAME.test(name)) refuse("needs one path segment, such as 'users'.");
    declarations.name = name;
  });
}

/**
 * Makes actions, at the usual REST routes, of the controller's methods `index`, `new`, `create`, `show`, `edit`,
 * `update` and `destroy`. One that has a verb decorator keeps its own route.
 *
 * @example
 * ```ts
 * @Resources({ path: '/posts/:postId/comments' })
 * ```
 */
export function Resources(options: ResourcesOptions = {}): ClassDecorator {
  return declare('Resources', (declarations) => void (declarations.resources = options));
}
