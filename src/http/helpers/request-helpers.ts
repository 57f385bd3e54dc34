import type { HelperFactory } from '../../views/template-helper.js';
import type { RequestContext } from '../request-context.js';
import type { UrlParameters } from '../results/action-result.js';
import { urlWith } from './url-helpers.js';

/** The helpers that only a request's page has. */
export const REQUEST_HELPERS: Record<string, HelperFactory<RequestContext>> = {
  flash: ({ context }) => context.flash,
  locale: ({ context }) => context.locale,
  t: ({ context }) => context.locale.t.bind(context.locale),
  csrfToken: ({ context }) => context.csrfToken.bind(context),
  cspNonce: ({ context }) => context.cspNonce.bind(context),
  urlWith:
    ({ context }) =>
    (changes: UrlParameters = {}) =>
      urlWith(context.request, changes),
};
