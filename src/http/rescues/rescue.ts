import type { Exchange } from '../exchange.js';
import { wantsJson } from '../request-traits.js';
import { HTML, type Answer } from '../results/answer.js';
import { renderPage } from '../results/render-page.js';
import type { Route } from '../routing/route.js';
import { chooseRescue } from './choose-rescue.js';
import { summarize } from './error-summary.js';
import { plainAnswer } from './plain-answer.js';

// These describe the response that failed. Others, such as Retry-After or those of CORS, still hold.
const STALE_HEADERS = [
  'content-disposition',
  'content-encoding',
  'content-length',
  'content-type',
  'etag',
  'expires',
  'last-modified',
  'location',
];

/** Undoes the request's changes to cookies, logs the error, and gives the answer for it. Never rejects. */
export async function rescue(error: unknown, route: Route | undefined, exchange: Exchange): Promise<Answer> {
  const { site, request, response, log } = exchange;
  const summary = summarize(error, site.production);
  const { status, code } = summary;
  // The message of a refusal may quote what the visitor sent.
  if (status >= 500) log.error({ err: error }, 'The request failed');
  else log.info({ code }, 'The request was refused');

  exchange.rollBack();
  for (const name of STALE_HEADERS) response.removeHeader(name);
  response.header('cache-control', 'no-store');

  const view = chooseRescue(route?.rescues ?? [], error) ?? (status === 404 ? 'not-found' : 'error');
  if (wantsJson(request) || !site.views.templates.has('rescues', view)) return plainAnswer(request, summary);
  try {
    const page = { folder: 'rescues', view, data: { error: summary }, layout: route?.layout };
    const body = await site.aroundRequest(async () => renderPage(exchange, page));
    exchange.saveAfterError(route !== undefined);
    return { status, type: HTML, body };
  } catch (failure) {
    log.error({ err: failure }, 'The rescue failed too');
    return plainAnswer(request, summary);
  }
}
