import 'reflect-metadata';
import { getOrCreate } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { ServiceRegistrationError } from './errors.js';
import { isServiceToken, type Lifetime, type ServiceToken } from './service-token.js';

const lifetimes = new WeakMap<object, Lifetime>();
const injections = new WeakMap<object, Map<number, ServiceToken>>();
const properties = new WeakMap<object, Map<string | symbol, ServiceToken | undefined>>();

/** The lifetime that the class itself declares. Lifetimes are not inherited. */
export const declaredLifetime = (type: AbstractClass): Lifetime | undefined => lifetimes.get(type);

/** The tokens that `@Inject` names on the class's own constructor, by position. */
export const declaredTokens = (type: AbstractClass): ReadonlyMap<number, ServiceToken> | undefined =>
  injections.get(type);

/** The class's own properties that have `@Inject`, with the token if one was named. */
export const declaredProperties = (
  type: AbstractClass,
): ReadonlyMap<string | symbol, ServiceToken | undefined> | undefined => properties.get(type);

function withLifetime(lifetime: Lifetime): ClassDecorator {
  return (type) => {
    if (lifetimes.has(type)) {
      throw new ServiceRegistrationError(
        `${type.name} has two lifetimes. Keep one of @Singleton(), @PerRequest() and @Transient().`,
      );
    }
    lifetimes.set(type, lifetime);
  };
}

/**
 * Marks a service that is built once, at boot, and disposed at shutdown.
 *
 * @example
 * ```ts
 * @Singleton()
 * export class ExchangeRates {}
 * ```
 */
export const Singleton = (): ClassDecorator => withLifetime('singleton');

/**
 * Marks a service that is built at most once in a request, and disposed when the request ends.
 *
 * @example
 * ```ts
 * @PerRequest()
 * export class Accounts {
 *   constructor(private readonly context: RequestContext) {}
 * }
 * ```
 */
export const PerRequest = (): ClassDecorator => withLifetime('perRequest');

/**
 * Marks a service that is built anew for each consumer, and disposed with that consumer.
 *
 * @example
 * ```ts
 * @Transient()
 * export class ReportBuilder {}
 * ```
 */
export const Transient = (): ClassDecorator => withLifetime('transient');

/**
 * Names the service for a constructor parameter whose type cannot: an interface, a string, a number. On a
 * property, it has the service set once the constructor has run, by the property's type unless one is named.
 *
 * @example
 * ```ts
 * @Inject() private readonly log!: Logger;
 * constructor(@Inject('weatherUrl') private readonly url: string) {}
 * ```
 */
export function Inject(
  ...named: [token?: ServiceToken]
): (target: object, member: string | symbol | undefined, index?: number) => void {
  const [token] = named;
  return (target, member, index) => {
    const type = typeof target === 'function' ? target : target.constructor;
    const isParameter = typeof index === 'number';
    const place = isParameter ? `parameter ${index + 1} of ${type.name}` : `${type.name}.${String(member)}`;
    if (isParameter ? member !== undefined : target === type) {
      throw new ServiceRegistrationError(
        `@Inject cannot go on ${place}. Use a constructor's parameter, or a property that is not static.`,
      );
    }
    if (named.length > 0 && !isServiceToken(token)) {
      throw new ServiceRegistrationError(
        `@Inject on ${place} needs a class, a string or a symbol, but got ${String(token)}. If two files ` +
          'import each other, move the token to a file of its own.',
      );
    }
    if (!isParameter) getOrCreate(properties, type, () => new Map()).set(member!, token);
    else if (token !== undefined)
      getOrCreate(injections, type, () => new Map<number, ServiceToken>()).set(index, token);
  };
}
