import { InvalidArgumentError } from '../../support/errors.js';
import { getOrCreate } from '../../support/objects.js';
import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { encodeComponent } from '../encode-component.js';
import type { ActionAddress, UrlParameters } from '../results/action-result.js';
import { PATH_PARAMETER } from './paths.js';
import { labelOf, type Route } from './route.js';

/** Builds the URLs of GET actions. */
export class UrlBuilder {
  readonly #routes = new Map<AbstractClass, Route[]>();

  constructor(routes: readonly Route[]) {
    // Of an action's routes, the one that takes most of the parameters is tried first.
    for (const route of routes.toSorted((a, b) => b.parameterNames.length - a.parameterNames.length)) {
      if (route.verb === 'GET') getOrCreate(this.#routes, route.controller, (): Route[] => []).push(route);
    }
  }

  urlOf(address: ActionAddress): string {
    const { path, parameterNames } = this.#routeFor(address);
    const { parameters } = address;
    const filled = path.replace(PATH_PARAMETER, (part) =>
      part === '*'
        ? String(parameters['*']).split('/').map(encode).join('/')
        : encode(parameters[part.slice(1)]),
    );
    const query = Object.entries(parameters)
      .filter(([name]) => !parameterNames.includes(name))
      .flatMap(([name, values]) =>
        [values]
          .flat()
          .filter(isGiven)
          .map((value) => `${encode(name)}=${encode(value)}`),
      );
    return query.length === 0 ? filled : `${filled}?${query.join('&')}`;
  }

  #routeFor(address: ActionAddress): Route {
    const { controller, action, parameters } = address;
    const all = this.#routes.get(controller) ?? [];
    const candidates = all.filter((route) => route.action === action);
    const simplest = candidates.at(-1);
    if (simplest === undefined) {
      const hint = suggest(String(action), new Set(all.map((route) => route.action)));
      throw new InvalidArgumentError(
        `${labelOf(address)} is not a @Get action, so it has no URL to go to.${hint}`,
      );
    }
    const missing = (route: Route): string[] =>
      route.parameterNames.filter((name) => !isGiven(parameters[name]) || parameters[name] === '');
    const route = candidates.find((each) => missing(each).length === 0);
    if (route !== undefined) return route;
    throw new InvalidArgumentError(
      `The URL of ${labelOf(address)} is ${simplest.path}. Pass a value for: ${missing(simplest).join(', ')}.`,
    );
  }
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

const encode = (value: UrlParameters[string]): string => encodeComponent(String(value));
