import { declaredLifetime, Inject, Singleton, Transient } from '../container/decorators.js';
import { ServiceRegistrationError } from '../container/errors.js';
import { leafSubclasses } from '../container/leaf-subclasses.js';
import { mappingOf } from '../record/mapping/registry.js';
import { Repository, repository } from '../record/repository.js';
import { getOrCreate } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';

const tokens = new WeakMap<AbstractClass, AbstractClass>();

/**
 * Gives a constructor the repository of a mapped class.
 *
 * @example
 * ```ts
 * constructor(@InjectRepository(Link) private readonly links: Repository<Link>) {}
 * ```
 */
export function InjectRepository(type: AbstractClass): ReturnType<typeof Inject> {
  if (typeof type !== 'function') {
    throw new ServiceRegistrationError(`@InjectRepository needs a mapped class, but got ${String(type)}.`);
  }
  return Inject(repositoryToken(type));
}

/** A service class that builds to `repository(type)`, so the container finds it with no registration. */
export function repositoryToken(type: AbstractClass): AbstractClass {
  return getOrCreate(tokens, type, () => {
    const token = class {
      constructor() {
        // A class that is not mapped fails the boot.
        mappingOf(type);
        return repository(type);
      }
    };
    Singleton()(Object.defineProperty(token, 'name', { value: `Repository<${type.name}>` }));
    return token;
  });
}

/** Makes services of `Repository` subclasses. As transients they can serve, and use, any other lifetime. */
export function declareRepositories(classes: readonly AbstractClass[]): void {
  for (const type of leafSubclasses(classes, Repository)) {
    if (declaredLifetime(type) === undefined) Transient()(type);
  }
}
