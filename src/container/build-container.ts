import type { AbstractClass, Awaitable, Class } from '../support/types.js';
import { checkGraph } from './check-graph.js';
import { Container } from './container.js';
import { Installer, type ServiceRegistry } from './installer.js';
import { leafSubclasses } from './leaf-subclasses.js';
import { Logger } from './logger.js';
import { type Recipe, suppliedRecipe } from './recipe.js';
import { Registrations } from './registrations.js';
import type { Lifetime, ServiceToken } from './service-token.js';

export interface ContainerOptions {
  readonly logger: Logger;
  /** The application's classes. Installers and those with a lifetime decorator are picked out. */
  readonly classes: readonly AbstractClass[];
  /** Classes that are services by their role, such as controllers, with the lifetime to use if they declare none. */
  readonly roles?: ReadonlyMap<AbstractClass, Lifetime>;
  /** Tokens whose value each scope is given through `supply`. */
  readonly supplied?: readonly ServiceToken[];
  /** Registers Railkeep's own services, which an installer may replace. */
  readonly builtIn?: (services: ServiceRegistry) => void;
  /** Runs after the installers, and replaces what they registered. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
  /** Is given the graph, in place of its being checked and its singletons built. */
  readonly examine?: ((recipes: ReadonlyMap<ServiceToken, Recipe>) => void) | undefined;
}

/** Gathers the registrations, checks the whole graph and builds the singletons. */
export async function buildContainer(options: ContainerOptions): Promise<Container> {
  const registrations = new Registrations(options.classes, options.roles);
  const { recipes } = registrations;
  registrations.registry().register(Logger, { useValue: options.logger });
  for (const token of options.supplied ?? []) recipes.set(token, suppliedRecipe(token));
  options.builtIn?.(registrations.registry());
  for (const type of leafSubclasses(options.classes, Installer)) {
    await new (type as Class<Installer>)().install(registrations.registry(type.name));
  }
  await options.install?.(registrations.registry());
  registrations.complete();
  (options.examine ?? checkGraph)(recipes);

  const container = new Container(recipes, options.logger);
  if (options.examine !== undefined) return container;
  try {
    // Built later, a singleton's timers and sockets would carry the first request's async context.
    for (const [token, { lifetime }] of recipes) if (lifetime === 'singleton') container.resolve(token);
  } catch (error) {
    await container.dispose();
    throw error;
  }
  return container;
}
