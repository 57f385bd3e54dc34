import type { Awaitable } from '../../support/types.js';
import type { Exchange } from '../exchange.js';

const DEFAULT_LAYOUT = 'default';

export interface PageChoice {
  readonly folder: string;
  readonly view: string;
  readonly data: object | undefined;
  /** Undefined where nothing was said. */
  readonly layout: string | false | undefined;
}

/** Renders a view in its layout, for one request. */
export function renderPage(
  exchange: Exchange,
  { folder, view, data, layout }: PageChoice,
): Awaitable<string> {
  const { views } = exchange.site;
  const { templates } = views;
  const name = layout ?? (templates.has('layouts', DEFAULT_LAYOUT) && DEFAULT_LAYOUT);
  const page = {
    view: templates.get(folder, view),
    layout: name === false ? undefined : templates.get('layouts', name),
    data,
  };
  return views.render(page, exchange, exchange.scope);
}
