import { ServiceLifetimeError } from './errors.js';
import type { Logger } from './logger.js';
import { nameOf, type ServiceToken } from './service-token.js';

type Resolver = <T>(token: ServiceToken<T>, asker: Scope) => T;

/** The services of one request (or of the whole process), and the duty to dispose of them. */
export class Scope {
  readonly #resolve: Resolver;
  readonly #log: Logger;
  /** What was supplied or built already. Registering each with tsyringe would cost more than building it. */
  readonly #held = new Map<ServiceToken, unknown>();
  #disposers: (() => unknown)[] | undefined;
  #ended = false;

  constructor(resolve: Resolver, log: Logger) {
    this.#resolve = resolve;
    this.#log = log;
  }

  /** Whether `dispose` has anything to do. */
  get hasDisposables(): boolean {
    return this.#disposers !== undefined;
  }

  resolve<T>(token: ServiceToken<T>): T {
    if (this.#ended) {
      throw new ServiceLifetimeError(
        `${nameOf(token)} was asked for after its request ended. Await the work that needs it.`,
      );
    }
    return this.#held.has(token) ? (this.#held.get(token) as T) : this.#resolve(token, this);
  }

  /** Gives `value` to all in this scope who ask for `token`. */
  supply<T>(token: ServiceToken<T>, value: T): void {
    this.#held.set(token, value);
  }

  /** Disposes `instance` with this scope, if it has a way to be disposed. */
  own(instance: unknown): void {
    if (typeof instance !== 'object' || instance === null) return;
    const members = instance as Record<PropertyKey, unknown>;
    const dispose = members[Symbol.asyncDispose] ?? members[Symbol.dispose] ?? members.dispose;
    if (typeof dispose === 'function') (this.#disposers ??= []).push(() => dispose.call(instance));
    // An action that has timed out may still open a stream.
    if (this.#ended) void this.dispose();
  }

  /** Goes newest first, so that a service can still use its dependencies. A failure is logged and passed over. */
  async dispose(): Promise<void> {
    this.#ended = true;
    const disposers = this.#disposers ?? [];
    this.#disposers = undefined;
    for (const dispose of disposers.reverse()) {
      try {
        await dispose();
      } catch (error) {
        this.#log.error({ err: error }, 'A service failed while it was being disposed');
      }
    }
  }
}
