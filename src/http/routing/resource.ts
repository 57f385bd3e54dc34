import { getOrCreate } from '../../support/objects.js';
import { BadRequestError, RouteConflictError } from '../errors.js';
import type { HttpRequest } from '../request-context.js';
import { bodyField, isFormPost } from '../request-traits.js';
import { shapeOf } from './paths.js';
import { labelOf, type Route } from './route.js';

/** The form field with which a POST stands for another verb. */
export const METHOD_FIELD = '_method';

const ALLOW_ORDER = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
// Never GET: that would let a form pass by the CSRF check.
const FORM_VERBS = new Set(['POST', 'PUT', 'PATCH', 'DELETE']);

/**
 * The routes that share one path. Fastify finds the path, and the verb is chosen here, since `_method` is not
 * known until the body has been read.
 */
export class Resource {
  /** The route whose path, and so whose parameter names, Fastify is given. */
  readonly first: Route;
  readonly #routes = new Map<string, Route>();

  static group(routes: readonly Route[]): Resource[] {
    const resources = new Map<string, Resource>();
    for (const route of routes)
      getOrCreate(resources, shapeOf(route.path), () => new Resource(route)).#add(route);
    return [...resources.values()];
  }

  private constructor(first: Route) {
    this.first = first;
  }

  /** The value of the Allow header. */
  get allowed(): string {
    return ALLOW_ORDER.filter((method) => this.#routes.has(method)).join(', ');
  }

  /** The route for a request, whose `params` are given that route's names. Undefined for a wrong verb. */
  choose(request: HttpRequest): Route | undefined {
    const route = this.#routes.get(methodOf(request));
    if (route !== undefined && route.path !== this.first.path) {
      const values = this.first.parameterNames.map((name) => request.params[name]);
      request.params = Object.fromEntries(route.parameterNames.map((name, index) => [name, values[index]]));
    }
    return route;
  }

  #add(route: Route): void {
    const rival = this.#routes.get(route.verb);
    if (rival !== undefined) {
      throw new RouteConflictError(
        `${labelOf(rival)} (${rival.verb} ${rival.path}) and ${labelOf(route)} (${route.verb} ${route.path}) ` +
          'answer the same requests. Give one of them another path or verb.',
      );
    }
    this.#routes.set(route.verb, route);
    if (route.verb === 'GET') this.#routes.set('HEAD', route);
  }
}

function methodOf(request: HttpRequest): string {
  const override =
    request.method === 'POST' && isFormPost(request) ? bodyField(request, METHOD_FIELD) : undefined;
  if (override === undefined || override === '') return request.method;
  // The last one counts, so that a button can overrule its form's hidden field.
  const verb = ([override].flat().at(-1) as string).trim().toUpperCase();
  if (!FORM_VERBS.has(verb))
    throw new BadRequestError(`The field ${METHOD_FIELD} must be PUT, PATCH or DELETE.`);
  return verb;
}
