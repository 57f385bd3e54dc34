import type { Logger } from '../../container/logger.js';
import type { Locale } from '../../i18n/locale.js';
import type { AbstractClass, Awaitable } from '../../support/types.js';
import type { RequestContext } from '../request-context.js';
import type { ActionResult } from '../results/action-result.js';
import { Responder } from '../results/responder.js';

export const FILTER_PHASES = ['beforeAction', 'afterAction', 'afterRendering'] as const;

/** When a filter runs. All three phases come before the commit. */
export type FilterPhase = (typeof FILTER_PHASES)[number];

/**
 * Code that runs around actions. It comes from the container, once for each request.
 *
 * @example
 * export class RequireLogin implements ActionFilter {
 *   perform(context: FilterContext) {
 *     if (!context.session.get('userId')) return context.redirect('/login');
 *   }
 * }
 */
export interface ActionFilter<Options extends object = Record<string, unknown>> {
  /** Return a result to answer with it, or `false` to answer 403. Either stops the request. */
  perform(context: FilterContext<Options>): Awaitable<ActionResult | boolean | void>;
}

/**
 * The request as a filter sees it, with the same ways to answer as a controller has.
 *
 * @example
 * ```ts
 * perform(context: FilterContext) {
 *   if (!context.session.has('userId')) return context.redirect('/login');
 * }
 * ```
 */
export class FilterContext<Options extends object = Record<string, unknown>>
  extends Responder
  implements RequestContext
{
  constructor(
    readonly when: FilterPhase,
    /** What `@Filter` was given as `with`. */
    readonly options: Options,
    /** The class of the controller. */
    readonly controller: AbstractClass,
    /** The name of the action's method. */
    readonly action: string,
    /** What the action gave; undefined before it has run. */
    readonly result: ActionResult | undefined,
  ) {
    super();
  }

  get log(): Logger {
    return this.context.log;
  }

  get locale(): Locale {
    return this.context.locale;
  }

  useLocale(choice: Parameters<RequestContext['useLocale']>[0]): void {
    this.context.useLocale(choice);
  }

  csrfToken(): string {
    return this.context.csrfToken();
  }

  cspNonce(): string {
    return this.context.cspNonce();
  }
}
