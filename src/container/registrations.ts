import { container as tsyringe, type InjectionToken } from 'tsyringe';
import { getOrCreate, lineageOf } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { listedBy } from './all-of.js';
import { declaredLifetime } from './decorators.js';
import { ServiceRegistrationError } from './errors.js';
import type { ServiceRegistry } from './installer.js';
import { classRecipe, providerRecipe, type Recipe } from './recipe.js';
import { nameOf, type Lifetime, type ServiceToken } from './service-token.js';

/** Gathers the recipe for every token of an application. */
export class Registrations {
  readonly recipes = new Map<ServiceToken, Recipe>();
  readonly #classes: ReadonlySet<AbstractClass>;
  readonly #roles: ReadonlyMap<AbstractClass, Lifetime>;
  readonly #registeredBy = new Map<ServiceToken, string>();
  readonly #added = new Map<ServiceToken, ServiceToken[]>();

  constructor(classes: readonly AbstractClass[], roles: ReadonlyMap<AbstractClass, Lifetime> = new Map()) {
    this.#classes = new Set(classes);
    this.#roles = roles;
  }

  /** A registry for one installer. With no name, its registrations replace earlier ones. */
  registry(installer?: string): ServiceRegistry {
    return {
      register: (token, provider) => {
        if (installer !== undefined) this.#claim(token, installer);
        this.recipes.set(token, providerRecipe(token, provider));
      },
      add: (token, provider) => {
        const added = getOrCreate(this.#added, token, (): ServiceToken[] => []);
        const name =
          'useClass' in Object(provider)
            ? (provider as { useClass?: AbstractClass }).useClass?.name
            : undefined;
        const own = Symbol(name ?? `${nameOf(token)} #${added.length + 1}`);
        this.recipes.set(own, providerRecipe(own, provider));
        added.push(own);
      },
    };
  }

  /** Adds the classes that are services by their decorator or role, and all that the recipes need. */
  complete(): void {
    for (const type of [...this.#roles.keys(), ...this.#classes])
      this.#addClass(type, this.#lifetimeOf(type));
    // A map's iterator also visits what is added meanwhile, so this reaches services that no file exports.
    for (const recipe of this.recipes.values())
      for (const token of recipe.dependencies) this.#addDependency(token);
  }

  #claim(token: ServiceToken, installer: string): void {
    const rival = this.#registeredBy.get(token);
    if (rival !== undefined) {
      throw new ServiceRegistrationError(
        `${nameOf(token)} is registered twice, by ${rival} and by ${installer}. Remove one, or use add() for ` +
          'a token that has several implementations.',
      );
    }
    this.#registeredBy.set(token, installer);
  }

  #addDependency(token: ServiceToken | undefined): void {
    if (token === undefined || this.recipes.has(token)) return;
    if (typeof token === 'function') {
      const type = token as AbstractClass;
      return this.#addClass(
        type,
        this.#lifetimeOf(type) ?? (this.#isPlainService(type) ? 'perRequest' : undefined),
      );
    }
    const member = listedBy(token);
    if (member === undefined) return;
    const dependencies = this.#implementationsOf(member);
    this.recipes.set(token, { lifetime: 'transient', dependencies, owned: false, create: (all) => all });
  }

  #addClass(type: AbstractClass, lifetime: Lifetime | undefined): void {
    if (lifetime !== undefined && !this.recipes.has(type))
      this.recipes.set(type, classRecipe(type, lifetime));
  }

  #lifetimeOf(type: AbstractClass): Lifetime | undefined {
    return declaredLifetime(type) ?? this.#roles.get(type);
  }

  /**
   * Whether a class with no decorator can be nothing but a service. `abstract` leaves no trace at run time, so
   * one that has no methods, or that another extends, may be waiting for an installer.
   */
  #isPlainService(type: AbstractClass): boolean {
    if (!this.#classes.has(type) || lineageOf(type).length > 1) return false;
    // With tsyringe's own @singleton(), a per-request instance would be a silent surprise.
    if (tsyringe.isRegistered(type as InjectionToken)) return false;
    const known = [...this.#classes, ...this.recipes.keys()];
    const isExtended = known.some((other) => typeof other === 'function' && other.prototype instanceof type);
    return !isExtended && Reflect.ownKeys(type.prototype).length > 1;
  }

  #implementationsOf(token: ServiceToken): ServiceToken[] {
    const registered = [...(this.recipes.has(token) ? [token] : []), ...(this.#added.get(token) ?? [])];
    if (typeof token !== 'function') return registered;
    const provided = new Set(registered.map((each) => this.recipes.get(each)!.type));
    const subclasses = [...this.#classes].filter(
      (type) =>
        type.prototype instanceof token && declaredLifetime(type) !== undefined && !provided.has(type),
    );
    return [...registered, ...subclasses];
  }
}
