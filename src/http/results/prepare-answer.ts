import contentDisposition from 'content-disposition';
import { resolve } from 'node:path';
import type { Awaitable } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { NotFoundError } from '../errors.js';
import type { Exchange } from '../exchange.js';
import { isServable } from '../public-files.js';
import { checkHeader } from '../response-headers.js';
import type { Route } from '../routing/route.js';
import { locationFor } from '../security/redirect-target.js';
import type { ActionResult } from './action-result.js';
import { HTML, type Answer } from './answer.js';
import { renderPage } from './render-page.js';

/** Does all of a result's work that can fail, so that a failure comes before the commit. */
export function prepareAnswer(
  { status, outcome }: ActionResult,
  route: Route,
  exchange: Exchange,
): Awaitable<Answer> {
  switch (outcome.kind) {
    case 'view': {
      const { view = route.view, layout = route.layout, data } = outcome;
      const rendered = renderPage(exchange, { folder: route.viewFolder, view, data, layout });
      return andThen(rendered, (body) => ({ status, type: HTML, body, isPage: true }));
    }
    case 'redirect': {
      const { to, external = false } = outcome;
      const url = typeof to === 'string' ? to : exchange.site.urls.urlOf(to);
      return { status, headers: { location: locationFor(exchange.request, url, external) } };
    }
    case 'json':
      return { status, type: 'application/json; charset=utf-8', body: toJson(outcome.value) };
    case 'content':
      return { status, body: outcome.body, ...describeContent(outcome) };
    case 'file': {
      const folder = resolve(exchange.site.root, outcome.folder);
      if (!isServable(folder, outcome.name)) throw new NotFoundError('There is no such file.');
      return { status, file: { folder, name: outcome.name }, ...describeContent(outcome) };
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

function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch {
    // A replacer slows every value down, so it is used only once a bigint has got in the way.
    return JSON.stringify(value, (_key, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
  }
}
