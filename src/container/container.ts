import 'reflect-metadata';
import { container as tsyringe, type InjectionToken } from 'tsyringe';
import { missingService } from './check-graph.js';
import { ServiceLifetimeError } from './errors.js';
import type { Logger } from './logger.js';
import type { Recipe } from './recipe.js';
import { Scope } from './scope.js';
import { nameOf, type ServiceToken } from './service-token.js';

/**
 * The services of an application, held in tsyringe. Each is registered as a factory, because tsyringe's own
 * lifetimes give a singleton to the first scope that asks, keep every disposable transient for ever, and
 * turn a constructor's error into a plain one.
 */
export class Container {
  readonly #root = tsyringe.createChildContainer();
  readonly #singletons: Scope;
  readonly #recipes: ReadonlyMap<ServiceToken, Recipe>;
  readonly #log: Logger;
  /** Tells the factory that is about to run who wants it, which spares each request a child container. */
  #asker: Scope | undefined;

  /** Takes recipes that `checkGraph` has passed. */
  constructor(recipes: ReadonlyMap<ServiceToken, Recipe>, log: Logger) {
    this.#recipes = recipes;
    this.#log = log;
    this.#singletons = this.createScope();
    for (const [token, recipe] of recipes) {
      this.#root.register(token as InjectionToken, { useFactory: this.#factoryFor(token, recipe) });
    }
  }

  /** A singleton, or a transient that is then the caller's to dispose. */
  resolve<T>(token: ServiceToken<T>): T {
    return this.#resolveFor(token, undefined);
  }

  /** A scope for one request or job. Dispose it when that ends. */
  createScope(log = this.#log): Scope {
    return new Scope(this.#resolveFor, log);
  }

  /** How `token` comes to need what only a web request can give, if it does. */
  pathToSupplied(token: ServiceToken, seen = new Set<ServiceToken>()): ServiceToken[] | undefined {
    const recipe = this.#recipes.get(token);
    if (recipe === undefined || seen.has(token)) return undefined;
    if (recipe.isSupplied) return [token];
    seen.add(token);
    for (const dependency of recipe.dependencies) {
      const path = dependency === undefined ? undefined : this.pathToSupplied(dependency, seen);
      if (path !== undefined) return [token, ...path];
    }
    return undefined;
  }

  /** Disposes the singletons. */
  dispose(): Promise<void> {
    return this.#singletons.dispose();
  }

  readonly #resolveFor = <T>(token: ServiceToken<T>, asker: Scope | undefined): T => {
    // Left alone, tsyringe would build any class that it is asked for, even an abstract one.
    if (!this.#recipes.has(token)) throw missingService([token]);
    this.#asker = asker;
    return this.#root.resolve(token as InjectionToken<T>);
  };

  #factoryFor(token: ServiceToken, recipe: Recipe): () => unknown {
    if (recipe.lifetime === 'singleton') {
      let built: { instance: unknown } | undefined;
      return () => (built ??= { instance: this.#build(recipe, this.#singletons) }).instance;
    }
    if (recipe.lifetime === 'transient') return () => this.#build(recipe, this.#asker);
    return () => {
      const scope = this.#asker;
      if (scope === undefined) {
        throw new ServiceLifetimeError(
          `${nameOf(token)} lives for one request, and was asked for outside any. ` +
            'Make it @Singleton() or @Transient() to use it here.',
        );
      }
      const instance = this.#build(recipe, scope);
      scope.supply(token, instance);
      return instance;
    };
  }

  #build(recipe: Recipe, scope: Scope | undefined): unknown {
    const source = scope ?? this;
    const dependencies = recipe.dependencies.map((token) =>
      token === undefined ? undefined : source.resolve(token),
    );
    const instance = recipe.create(dependencies);
    // A factory that hands one of its dependencies on does not become its owner.
    if (recipe.owned && !dependencies.includes(instance)) scope?.own(instance);
    return instance;
  }
}
