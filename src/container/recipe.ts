import type { AbstractClass } from '../support/types.js';
import { constructorDependencies, propertyDependencies } from './constructor-dependencies.js';
import { declaredLifetime } from './decorators.js';
import { ServiceLifetimeError, ServiceRegistrationError } from './errors.js';
import type { ServiceProvider } from './installer.js';
import { nameOf, type Lifetime, type ServiceToken } from './service-token.js';

/** How to make one service, whichever way it was registered. */
export interface Recipe {
  readonly lifetime: Lifetime;
  /** One for each argument of `create`; undefined where there is nothing to pass. */
  readonly dependencies: readonly (ServiceToken | undefined)[];
  /** Whether what `create` gives is the container's to dispose. */
  readonly owned: boolean;
  /** The class of what it gives, where that is known. */
  readonly type?: AbstractClass;
  /** Set where only a web request can give it. */
  readonly isSupplied?: boolean;
  create(dependencies: unknown[]): unknown;
}

const LIFETIMES: readonly unknown[] = ['singleton', 'perRequest', 'transient'];

export function classRecipe(type: AbstractClass, lifetime: Lifetime): Recipe {
  const parameters = constructorDependencies(type, lifetime);
  const properties = propertyDependencies(type);
  const create = (values: unknown[]): unknown => {
    if (properties.length === 0) return Reflect.construct(type, values);
    const instance = Reflect.construct(type, values.slice(0, parameters.length));
    for (const [index, [name]] of properties.entries()) instance[name] = values[parameters.length + index];
    return instance;
  };
  return {
    lifetime,
    type,
    dependencies: [...parameters, ...properties.map(([, token]) => token)],
    owned: true,
    create,
  };
}

/** For a token whose value each request brings with it. */
export function suppliedRecipe(token: ServiceToken): Recipe {
  const create = (): never => {
    throw new ServiceLifetimeError(`${nameOf(token)} exists only during a web request, and this is not one.`);
  };
  return { lifetime: 'perRequest', dependencies: [], owned: false, isSupplied: true, create };
}

export function providerRecipe(token: ServiceToken, provider: ServiceProvider): Recipe {
  const refuse = (fix: string): Error =>
    new ServiceRegistrationError(`Cannot register ${nameOf(token)}: ${fix}.`);
  const shapes = 'give { useValue }, { useClass } or { useFactory }';

  if (typeof provider !== 'object' || provider === null) throw refuse(shapes);
  if ('useValue' in provider) {
    return { lifetime: 'singleton', dependencies: [], owned: false, create: () => provider.useValue };
  }
  const { lifetime } = provider;
  if (lifetime !== undefined && !LIFETIMES.includes(lifetime)) {
    throw refuse(`its lifetime must be one of ${LIFETIMES.join(', ')}, not "${lifetime}"`);
  }
  if ('useFactory' in provider) {
    const { useFactory, inject = [] } = provider;
    if (useFactory.length > inject.length)
      throw refuse('list a token in `inject` for each factory parameter');
    const create = (values: unknown[]): unknown => useFactory(...values);
    return { lifetime: lifetime ?? 'perRequest', dependencies: inject, owned: true, create };
  }
  const { useClass } = provider;
  if (typeof useClass !== 'function') throw refuse(shapes);
  const declared = declaredLifetime(useClass);
  if (lifetime === undefined && declared !== undefined && useClass !== token) {
    return {
      lifetime: 'transient',
      type: useClass,
      dependencies: [useClass],
      owned: false,
      create: ([same]) => same,
    };
  }
  return classRecipe(useClass, lifetime ?? declared ?? 'perRequest');
}
