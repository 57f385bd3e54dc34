import { MissingServiceError, ServiceCycleError, ServiceLifetimeError } from './errors.js';
import type { Recipe } from './recipe.js';
import { describePath, nameOf, type ServiceToken } from './service-token.js';

/** Refuses a graph with a missing service, a cycle, or a singleton that would keep one request's service. */
export function checkGraph(
  recipes: ReadonlyMap<ServiceToken, Recipe>,
  from: Iterable<ServiceToken> = recipes.keys(),
): void {
  // For each checked token, its path to a per-request service, or undefined if it needs none.
  const checked = new Map<ServiceToken, ServiceToken[] | undefined>();

  function visit(token: ServiceToken, above: readonly ServiceToken[]): ServiceToken[] | undefined {
    if (checked.has(token)) return checked.get(token);
    const path = [...above, token];
    if (above.includes(token)) throw cycle(path.slice(above.indexOf(token)));
    const recipe = recipes.get(token);
    if (recipe === undefined) throw missingService(path);

    const below = recipe.dependencies
      .map((dependency) => (dependency === undefined ? undefined : visit(dependency, path)))
      .find((found) => found !== undefined);
    let toRequest = below && [token, ...below];
    if (recipe.lifetime === 'perRequest') toRequest = [token];
    if (recipe.lifetime === 'singleton' && toRequest !== undefined) throw captive(token, toRequest);
    checked.set(token, toRequest);
    return toRequest;
  }

  for (const token of from) visit(token, []);
}

const advice = new Map<ServiceToken, string>();

/** Says what to do when one of Railkeep's own services is asked for and has not been set up. */
export const explainMissing = (token: ServiceToken, fix: string): void => void advice.set(token, fix);

export function missingService(path: readonly ServiceToken[]): MissingServiceError {
  const token = path.at(-1)!;
  const route = path.length > 1 ? ` (${describePath(path)})` : '';
  const decorate =
    typeof token === 'function'
      ? `Write @PerRequest(), @Singleton() or @Transient() above "class ${token.name}", or register it`
      : 'Register it';
  const fix = advice.get(token) ?? `${decorate} in an Installer.`;
  return new MissingServiceError(`Nothing provides ${nameOf(token)}${route}. ${fix}`);
}

function cycle(path: readonly ServiceToken[]): ServiceCycleError {
  return new ServiceCycleError(
    `These services need each other: ${describePath(path)}. Move what they share into a service of its own.`,
  );
}

function captive(singleton: ServiceToken, path: readonly ServiceToken[]): ServiceLifetimeError {
  return new ServiceLifetimeError(
    `The singleton ${nameOf(singleton)} would keep one request's ${nameOf(path.at(-1)!)} for ever ` +
      `(${describePath(path)}). Make it @PerRequest(), or pass what it needs to its methods. ` +
      'A class with no decorator is per-request.',
  );
}
