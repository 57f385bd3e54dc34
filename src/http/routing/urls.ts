import type { AbstractClass } from '../../support/types.js';
import type { UrlParameters } from '../results/action-result.js';
import { toUrlTarget, type ActionName } from '../results/responder.js';
import type { UrlBuilder } from './url-builder.js';

/**
 * Builds URLs in any service, in or out of a request.
 *
 * @example urls.absoluteUrl(LinksController, 'show', { id: 7 })
 */
export class Urls {
  readonly #builder: UrlBuilder;

  /** @internal */
  constructor(builder: UrlBuilder) {
    this.#builder = builder;
  }

  /** The path of an action, or of a name such as `links.edit`, under the base path. */
  urlFor(target: string, parameters?: UrlParameters): string;
  urlFor<C extends object>(
    controller: AbstractClass<C>,
    action: ActionName<C>,
    parameters?: UrlParameters,
  ): string;
  urlFor(...target: Parameters<typeof toUrlTarget>): string {
    return this.#builder.urlFor(...toUrlTarget(...target));
  }

  /** Like `urlFor`, with the `origin` setting before it. */
  absoluteUrl(target: string, parameters?: UrlParameters): string;
  absoluteUrl<C extends object>(
    controller: AbstractClass<C>,
    action: ActionName<C>,
    parameters?: UrlParameters,
  ): string;
  absoluteUrl(...target: Parameters<typeof toUrlTarget>): string {
    return this.#builder.absolute(this.#builder.urlFor(...toUrlTarget(...target)));
  }
}
