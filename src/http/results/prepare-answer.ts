import contentDisposition from 'content-disposition';
import { resolve } from 'node:path';
import type { Awaitable } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { isFileWithin } from '../../support/files.js';
import { toJson } from '../../support/to-json.js';
import { NotFoundError } from '../errors.js';
import type { Exchange } from '../exchange.js';
import { wantsJson } from '../request-traits.js';
import { fieldErrorsOf } from '../rescues/field-errors.js';
import { problemWithFields } from '../rescues/problem-with-fields.js';
import { checkHeader } from '../response-headers.js';
import type { ActionTarget } from '../routing/route.js';
import { locationFor } from '../security/redirect-target.js';
import type { ActionResult } from './action-result.js';
import { HTML, type Answer } from './answer.js';
import { eventStream } from './event-stream.js';
import { renderPage } from './render-page.js';

// Proxies hold back what they compress or buffer. A connection kept alive afterwards would hold up shutdown.
const UNBUFFERED = {
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
  connection: 'close',
};

/** Does all of a result's work that can fail, so that a failure comes before the commit. */
export function prepareAnswer(
  { status, outcome }: ActionResult,
  route: ActionTarget,
  exchange: Exchange,
): Awaitable<Answer> {
  switch (outcome.kind) {
    case 'view': {
      // A form that comes back is of no use to a JSON client, which gets its errors instead.
      const isRefusal = status >= 400 && wantsJson(exchange.request);
      const problem = isRefusal && problemWithFields(fieldErrorsOf(exchange.request));
      if (problem) return problem;
      const { view = route.view, layout = route.layout, data, isPartial } = outcome;
      const rendered = renderPage(exchange, {
        folder: route.viewFolder,
        view,
        data,
        layout,
        helpers: route.helpers,
      });
      return andThen(rendered, (body) => ({ status, type: HTML, body, isPage: !isPartial }));
    }
    case 'redirect': {
      const { to, external = false } = outcome;
      const { request, site } = exchange;
      const location = locationFor(
        request,
        typeof to === 'string' ? site.urls.mounted(to) : site.urls.pageOf(to),
        external,
      );
      // A script cannot follow a redirect to another site, so htmx is told to go there itself.
      if (request.headers['hx-request'] !== undefined && URL.parse(location) !== null)
        return { status: 204, headers: { 'hx-redirect': location } };
      return { status, headers: { location } };
    }
    case 'json':
      return { status, type: 'application/json; charset=utf-8', body: toJson(outcome.value) };
    case 'content':
      return { status, body: outcome.body, ...describeContent(outcome) };
    case 'file': {
      const folder = resolve(exchange.site.root, outcome.folder);
      if (!isFileWithin(folder, outcome.name)) throw new NotFoundError('There is no such file.');
      return { status, file: { folder, name: outcome.name }, ...describeContent(outcome) };
    }
    case 'events': {
      const body = eventStream(outcome.source, exchange.site.stopping, exchange.log);
      exchange.scope.own({ dispose: () => body.destroy() });
      return { status, type: 'text/event-stream; charset=utf-8', headers: UNBUFFERED, body };
    }
    case 'empty':
      return { status };
  }
}

function describeContent({
  type,
  download,
}: {
  type?: string;
  download?: string;
}): Pick<Answer, 'type' | 'headers'> {
  if (type !== undefined) checkHeader('content-type', type);
  if (download === undefined) return { type };
  const name = download.replace(/[\p{Cc}\p{Cs}]/gu, '_');
  // Left to itself the library would send Latin-1 bytes, which clients read in different ways.
  const disposition = contentDisposition(name, { fallback: name.replace(/[^ -~]/g, '_') });
  return { type, headers: { 'content-disposition': disposition } };
}
