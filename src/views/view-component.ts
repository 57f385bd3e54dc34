import type { Awaitable } from '../support/types.js';

/**
 * The logic of a component. Export a subclass from components/<name>.ts, beside components/<name>.eta.
 *
 * @example
 * ```ts
 * @Transient()
 * export class MenuBar extends ViewComponent {
 *   constructor(private readonly accounts: Accounts) { super(); }
 *
 *   async data() {
 *     return { user: await this.accounts.current() };
 *   }
 * }
 * ```
 */
export abstract class ViewComponent<Parameters extends object = Record<string, unknown>> {
  /** Gives what the template sees besides the parameters of `component(name, parameters)`. */
  abstract data(parameters: Parameters): Awaitable<object | void>;

  /**
   * Has production keep the component's output, and print that again for the same key, in place of running it.
   * The key must hold all that the output depends on, but for the locale. Undefined renders afresh.
   */
  cacheKey?(parameters: Parameters): Awaitable<string | undefined>;

  /** How long the output for a `cacheKey` is kept. 60 unless given. */
  declare readonly cacheSeconds?: number;
}
