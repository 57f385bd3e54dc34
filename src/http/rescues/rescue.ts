import { TemplateError } from '../../views/errors.js';
import { callMethod } from '../actions/run-action.js';
import { ActionTimeoutError } from '../errors.js';
import type { Exchange } from '../exchange.js';
import { wantsJson } from '../request-traits.js';
import { HTML, type Answer } from '../results/answer.js';
import { prepareAnswer } from '../results/prepare-answer.js';
import { renderPage } from '../results/render-page.js';
import type { ActionTarget, Route, RouteRescue } from '../routing/route.js';
import { publishStep, stepChannel } from '../step-channel.js';
import { chooseRescue } from './choose-rescue.js';
import { summarize, type ErrorSummary } from './error-summary.js';
import { plainAnswer } from './plain-answer.js';
import { fieldErrorsIn, problemWithFields } from './problem-with-fields.js';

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
  exchange.error = error;
  const summary = summarize(error, site.production, request.id);
  const { status, code } = summary;
  // The message of a refusal may quote what the visitor sent.
  if (status >= 500) log.error({ err: error }, 'The request failed');
  else log.info({ code }, 'The request was refused');

  exchange.rollBack();
  for (const name of STALE_HEADERS) response.removeHeader(name);
  response.header('cache-control', 'no-store');
  response.header('x-request-id', request.id);
  // The action is still running, and a rescue's page would save whatever it does to the session meanwhile.
  if (error instanceof ActionTimeoutError) return plainAnswer(request, summary);

  const rule = chooseRescue([...(route?.rescues ?? []), site.rescues], error);
  if (stepChannel.hasSubscribers) publishStep({ kind: 'error', error, isExpected: status < 500 || !!rule });
  const handler = rule?.handler ?? (status === 404 ? 'not-found' : 'error');
  const isView = typeof handler === 'string';
  const problem = isView && wantsJson(request) && problemWithFields(fieldErrorsIn(error, request));
  if (problem) return problem;
  if (isView && (wantsJson(request) || !site.views.templates.has('rescues', handler)))
    return plainAnswer(request, summary);
  try {
    await exchange.openSession();
    const answer = await site.aroundRequest(
      async () =>
        isView
          ? showView(handler, summary, route, exchange)
          : runMethod(handler, matched(rule!, error), summary, exchange),
      request,
    );
    await exchange.saveAfterError(route !== undefined);
    return answer;
  } catch (failure) {
    log.error({ err: failure }, 'The rescue failed too');
    if (stepChannel.hasSubscribers) publishStep({ kind: 'error', error: failure, isExpected: false });
    return plainAnswer(request, summary);
  }
}

async function showView(
  view: string,
  error: ErrorSummary,
  route: Route | undefined,
  exchange: Exchange,
): Promise<Answer> {
  const page = { folder: 'rescues', view, data: { error }, layout: route?.layout, helpers: route?.helpers };
  return { status: error.status, type: HTML, body: await renderPage(exchange, page) };
}

async function runMethod(
  target: ActionTarget,
  error: unknown,
  summary: ErrorSummary,
  exchange: Exchange,
): Promise<Answer> {
  exchange.bag.error = summary;
  const answer = await callMethod(
    target,
    exchange,
    () => [error, summary],
    (result) => prepareAnswer(result, target, exchange),
  );
  exchange.checkSavable(false);
  // 200 is what a result has when nothing was said, and an error page must not pass for a success.
  return answer.status === 200 ? { ...answer, status: summary.status } : answer;
}

/** The error that a rule was chosen for, which a template may have wrapped. */
function matched({ error: type }: RouteRescue, error: unknown): unknown {
  return error instanceof TemplateError && type !== undefined && !(error instanceof type)
    ? (error as TemplateError).cause
    : error;
}
