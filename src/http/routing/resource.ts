import { getOrCreate } from '../../support/objects.js';
import { BadRequestError, RouteConflictError } from '../errors.js';
import type { HttpRequest } from '../request-context.js';
import { bodyField, isFormPost } from '../request-traits.js';
import { PATH_PARAMETER, shapeOf } from './paths.js';
import { labelOf, type Route } from './route.js';

/** The form field with which a POST stands for another verb. */
export const METHOD_FIELD = '_method';

const ALLOW_ORDER = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
// Never GET: that would let a form pass by the CSRF check.
const FORM_VERBS = new Set(['POST', 'PUT', 'PATCH', 'DELETE']);

type Values = readonly (string | undefined)[];

/**
 * The routes that share one path. Fastify finds the path, and the verb is chosen here, since `_method` is not
 * known until the body has been read.
 */
export class Resource {
  /** The route whose path, and so whose parameter names, Fastify is given. */
  readonly first: Route;
  /** By verb, the most constrained first. */
  readonly #routes = new Map<string, Route[]>();
  #isConstrained = false;
  /** The nearest path that ends in `*` and covers this one. It gets what the constraints here refuse. */
  #fallback: Resource | undefined;

  static group(routes: readonly Route[]): Resource[] {
    const resources = new Map<string, Resource>();
    for (const route of routes)
      getOrCreate(resources, shapeOf(route.path), () => new Resource(route)).#add(route);
    const wildcards = [...resources.keys()]
      .filter((shape) => shape.endsWith('*'))
      .sort((a, b) => b.length - a.length);
    for (const [shape, resource] of resources) {
      const covering = wildcards.find((each) => each !== shape && shape.startsWith(each.slice(0, -1)));
      if (covering !== undefined) resource.#fallback = resources.get(covering);
    }
    return [...resources.values()];
  }

  private constructor(first: Route) {
    this.first = first;
  }

  /**
   * The route for a request, whose `params` are given that route's names. Failing that, the verbs that its URL
   * does take: none if the constraints refuse it.
   */
  choose(request: HttpRequest): Route | string[] {
    const method = methodOf(request);
    const only = this.#isConstrained ? undefined : this.#routes.get(method)?.[0];
    if (only?.path === this.first.path) return only;
    return this.#choose(
      request,
      method,
      this.first.parameterNames.map((name) => request.params[name]),
    );
  }

  #choose(request: HttpRequest, method: string, values: Values): Route | string[] {
    const match = (verb: string): Route | undefined =>
      this.#routes.get(verb)?.find((each) => accepts(each, values));
    const route = match(method);
    if (route !== undefined) {
      request.params = Object.fromEntries(route.parameterNames.map((name, index) => [name, values[index]]));
      return route;
    }
    const allowed = ALLOW_ORDER.filter(match);
    const fallback = this.#fallback;
    if (allowed.length > 0 || fallback === undefined) return allowed;
    return fallback.#choose(request, method, this.#valuesFor(fallback, values));
  }

  /** The values that the same URL gives to a path that ends in `*`. */
  #valuesFor({ first }: Resource, values: Values): Values {
    const shared = first.parameterNames.length - 1;
    const rest = this.first.path.split('/').slice(first.path.split('/').length - 1);
    let next = shared;
    return [...values.slice(0, shared), rest.join('/').replace(PATH_PARAMETER, () => values[next++] ?? '')];
  }

  #add(route: Route): void {
    const routes = getOrCreate(this.#routes, route.verb, (): Route[] => []);
    const rival = routes.find(({ constraints }) => String(constraints) === String(route.constraints));
    if (rival !== undefined) {
      throw new RouteConflictError(
        `${labelOf(rival)} (${rival.verb} ${rival.path}) and ${labelOf(route)} (${route.verb} ${route.path}) ` +
          'answer the same requests. Give one of them another path or verb.',
      );
    }
    routes.push(route);
    routes.sort((a, b) => constraintCount(b) - constraintCount(a));
    this.#isConstrained ||= constraintCount(route) > 0;
    if (route.verb === 'GET') this.#routes.set('HEAD', routes);
  }
}

const constraintCount = ({ constraints }: Route): number => constraints.filter(Boolean).length;

const accepts = ({ constraints }: Route, values: Values): boolean =>
  constraints.every((pattern, index) => pattern?.test(values[index] ?? '') !== false);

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
