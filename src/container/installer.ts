import type { Awaitable, Class } from '../support/types.js';
import type { Lifetime, ServiceToken } from './service-token.js';

/** Where the instances of a service come from. */
export type ServiceProvider<T = unknown> =
  | { readonly useValue: T }
  | {
      readonly useClass: Class<T & object>;
      /** Unless given: that of the class's decorator, whose instance is then shared; else `perRequest`. */
      readonly lifetime?: Lifetime;
    }
  | {
      // oxlint-disable-next-line typescript/no-explicit-any -- the factory's own annotations type its parameters
      readonly useFactory: (...dependencies: any[]) => T;
      /** The services that the factory is called with. */
      readonly inject?: readonly ServiceToken[];
      /** `perRequest` unless given. */
      readonly lifetime?: Lifetime;
    };

/** What an installer registers services with. */
export interface ServiceRegistry {
  /** Says what is given to those who ask for `token`. */
  register<T>(token: ServiceToken<T>, provider: ServiceProvider<NoInfer<T>>): void;
  /** Adds one of several implementations, which are given together to those who ask for `allOf(token)`. */
  add<T>(token: ServiceToken<T>, provider: ServiceProvider<NoInfer<T>>): void;
}

/**
 * A group of registrations. Export a subclass from any source file, and it runs at boot.
 *
 * @example
 * export class ClockInstaller extends Installer {
 *   install(services: ServiceRegistry) {
 *     services.register(Clock, { useClass: SystemClock, lifetime: 'singleton' });
 *   }
 * }
 */
export abstract class Installer {
  abstract install(services: ServiceRegistry): Awaitable<void>;
}
