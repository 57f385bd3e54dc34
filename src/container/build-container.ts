import type { AbstractClass, Awaitable, Class } from '../support/types.js';
import { checkGraph } from './check-graph.js';
import { Container } from './container.js';
import { declaredLifetime } from './decorators.js';
import { ServiceRegistrationError } from './errors.js';
import { Installer, type ServiceRegistry } from './installer.js';
import { leafSubclasses } from './leaf-subclasses.js';
import { Logger } from './logger.js';
import { classRecipe, providerRecipe, suppliedRecipe, type Recipe } from './recipe.js';
import { nameOf, type Lifetime, type ServiceToken } from './service-token.js';

export interface ContainerOptions {
  readonly logger: Logger;
  /** The application's classes. Installers and those with a lifetime decorator are picked out. */
  readonly classes: readonly AbstractClass[];
  /** Classes that are services by their role, such as controllers, with the lifetime to use if they declare none. */
  readonly roles?: ReadonlyMap<AbstractClass, Lifetime>;
  /** Tokens whose value each scope is given through `supply`. */
  readonly supplied?: readonly ServiceToken[];
  /** Runs after the installers, and replaces what they registered. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
}

type Recipes = Map<ServiceToken, Recipe>;

/** Gathers the registrations, checks the whole graph and builds the singletons. */
export async function buildContainer(options: ContainerOptions): Promise<Container> {
  const recipes: Recipes = new Map([[Logger, providerRecipe(Logger, { useValue: options.logger })]]);
  for (const token of options.supplied ?? []) recipes.set(token, suppliedRecipe(token));
  await runInstallers(options.classes, recipes);
  await options.install?.({
    register: (token, provider) => void recipes.set(token, providerRecipe(token, provider)),
  });
  addClasses(options, recipes);
  checkGraph(recipes);

  const container = new Container(recipes, options.logger);
  try {
    // Built later, a singleton's timers and sockets would carry the first request's async context.
    for (const [token, { lifetime }] of recipes) if (lifetime === 'singleton') container.resolve(token);
  } catch (error) {
    await container.dispose();
    throw error;
  }
  return container;
}

async function runInstallers(classes: readonly AbstractClass[], recipes: Recipes): Promise<void> {
  const registeredBy = new Map<ServiceToken, string>();
  for (const type of leafSubclasses(classes, Installer)) {
    await new (type as Class<Installer>)().install({
      register(token, provider) {
        if (registeredBy.has(token)) {
          throw new ServiceRegistrationError(
            `${nameOf(token)} is registered twice, by ${registeredBy.get(token)} and by ${type.name}. Remove one.`,
          );
        }
        registeredBy.set(token, type.name);
        recipes.set(token, providerRecipe(token, provider));
      },
    });
  }
}

function addClasses({ classes, roles }: ContainerOptions, recipes: Recipes): void {
  const add = (token: ServiceToken | undefined): void => {
    if (typeof token !== 'function' || recipes.has(token)) return;
    const type = token as AbstractClass;
    const lifetime = declaredLifetime(type) ?? roles?.get(type);
    if (lifetime !== undefined) recipes.set(type, classRecipe(type, lifetime));
  };
  for (const type of [...(roles?.keys() ?? []), ...classes]) add(type);
  // A map's iterator also visits what is added meanwhile, so this reaches services that no file exports.
  for (const recipe of recipes.values()) recipe.dependencies.forEach(add);
}
