import { ConfigError, InvalidArgumentError } from '../../support/errors.js';
import { kebabCase } from '../../support/naming.js';
import { getOrCreate, isPlainObject } from '../../support/objects.js';
import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { encodeComponent } from '../encode-component.js';
import type { ActionAddress, UrlParameters } from '../results/action-result.js';
import { PATH_PARAMETER } from './paths.js';
import { labelOf, type Route } from './route.js';

/** Where the application is on the web. */
export interface Mount {
  /** Such as `/shop`, or empty. */
  readonly basePath: string;
  /** Such as `https://example.com`. */
  readonly origin: string | undefined;
}

type Values = Readonly<Record<string, unknown>>;

/** Builds the URLs of actions. */
export class UrlBuilder {
  readonly #mount: Mount;
  readonly #byController = new Map<AbstractClass, Route[]>();
  readonly #byName = new Map<string, Route[]>();

  constructor(routes: readonly Route[], mount: Mount) {
    this.#mount = mount;
    // Of an action's routes, the one that takes most of the parameters is tried first.
    for (const route of routes.toSorted((a, b) => b.parameterNames.length - a.parameterNames.length)) {
      getOrCreate(this.#byController, route.controller, (): Route[] => []).push(route);
      for (const action of new Set([route.action, kebabCase(route.action)])) {
        getOrCreate(this.#byName, `${route.controllerName}.${action}`, (): Route[] => []).push(route);
      }
    }
  }

  get basePath(): string {
    return this.#mount.basePath;
  }

  /** The URL of an action, given by its address or by a name such as `links.edit`, or of a path. */
  urlFor(target: string | ActionAddress, parameters: UrlParameters = {}): string {
    if (typeof target === 'object' && target !== null) return this.#toAction(target, 'an action', () => true);
    if (/^\/(?![/\\])/.test(target)) return withQuery(this.mounted(target), parameters);
    const routes = this.#byName.get(target);
    if (routes !== undefined) return this.#build(routes, parameters);
    throw new InvalidArgumentError(
      `No action is called ${JSON.stringify(target)}. Write "controller.action", or a path that starts with ` +
        `one slash.${suggest(String(target), this.#byName.keys())}`,
    );
  }

  /** Like `urlFor`, for an action that a browser can be sent to. */
  pageOf(address: ActionAddress): string {
    return this.#toAction(address, 'a @Get action', ({ verb }) => verb === 'GET');
  }

  /** `path` under the base path, unless it is there already. */
  mounted(path: string): string {
    const { basePath } = this.#mount;
    if (basePath === '' || !/^\/(?![/\\])/.test(path)) return path;
    const isMounted = path.startsWith(basePath) && /^(?:[/?#]|$)/.test(path.slice(basePath.length));
    return isMounted ? path : basePath + path;
  }

  /** A whole URL. The request's Host header is never used, since the visitor chooses it. */
  absolute(path: string): string {
    const { origin } = this.#mount;
    if (origin !== undefined) return origin + path;
    throw new ConfigError(
      "A whole URL needs the site's address. Set origin: 'https://example.com' in app.config.ts, or APP_ORIGIN.",
    );
  }

  #toAction(address: ActionAddress, wanted: string, accepts: (route: Route) => boolean): string {
    const all = (this.#byController.get(address.controller) ?? []).filter(accepts);
    const routes = all.filter(({ action }) => action === address.action);
    if (routes.length > 0) return this.#build(routes, address.parameters);
    const hint = suggest(String(address.action), new Set(all.map(({ action }) => action)));
    throw new InvalidArgumentError(`${labelOf(address)} is not ${wanted}, so it has no URL to go to.${hint}`);
  }

  #build(routes: readonly Route[], values: Values): string {
    if (typeof values !== 'object' || values === null) {
      throw new InvalidArgumentError(
        `Name the values for the URL of ${labelOf(routes[0]!)}, as in { id: 7 }.`,
      );
    }
    const route = routes.find((each) => unmet(each, values).length === 0);
    if (route === undefined) {
      const simplest = routes.at(-1)!;
      throw new InvalidArgumentError(
        `The URL of ${labelOf(simplest)} is ${simplest.path}. Pass a value for: ${unmet(simplest, values).join(', ')}.`,
      );
    }
    const filled = route.path.replace(PATH_PARAMETER, (part) =>
      part === '*' ? String(values['*']).split('/').map(encode).join('/') : encode(values[part.slice(1)]),
    );
    // A value for a leading * must not make "//", which names another host.
    const path = this.#mount.basePath + filled.replace(/^\/+/, '/');
    // A record gives only what the path needs: its other fields have no place in a query string.
    return isPlainObject(values) ? withQuery(path, values, route.parameterNames) : path;
  }
}

/** `url` with `values` added to its query string. Null and undefined are left out. */
export function withQuery(url: string, values: Values, except: readonly string[] = []): string {
  const pairs: string[] = [];
  for (const [name, value] of Object.entries(values)) {
    if (except.includes(name)) continue;
    for (const each of Array.isArray(value) ? value : [value])
      if (isGiven(each)) pairs.push(`${encode(name)}=${encode(each)}`);
  }
  if (pairs.length === 0) return url;
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const start = url.slice(0, end);
  return `${start}${start.includes('?') ? '&' : '?'}${pairs.join('&')}${url.slice(end)}`;
}

/** The parameters of `route` that have no value, or one that their constraint refuses. */
function unmet({ parameterNames, constraints }: Route, values: Values): string[] {
  return parameterNames.filter((name, index) => {
    const value = values[name];
    return !isGiven(value) || value === '' || constraints[index]?.test(textOf(value)) === false;
  });
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

const textOf = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));

const encode = (value: unknown): string => encodeComponent(textOf(value));
