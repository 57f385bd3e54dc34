import type { Awaitable } from '../../support/types.js';
import type { Exchange } from '../exchange.js';
import type { Route } from '../routing/route.js';
import type { LayoutChoice } from './action-result.js';

const DEFAULT_LAYOUT = 'default';

export interface PageChoice {
  readonly folder: string;
  readonly view: string;
  readonly data: object | undefined;
  /** Undefined where nothing was said. */
  readonly layout: LayoutChoice | undefined;
  readonly helpers: Route['helpers'];
}

/** Renders a view in its layouts, for one request. */
export function renderPage(
  exchange: Exchange,
  { folder, view, data, layout, helpers }: PageChoice,
): Awaitable<string> {
  const { views } = exchange.site;
  const { templates } = views;
  const chosen = layout ?? (templates.has('layouts', DEFAULT_LAYOUT) && DEFAULT_LAYOUT);
  const names = typeof chosen === 'string' ? [chosen] : chosen || [];
  const page = {
    view: templates.get(folder, view),
    layouts: names.map((name) => templates.get('layouts', name)),
    data,
    helpers,
  };
  return views.render(page, exchange, exchange.scope);
}
