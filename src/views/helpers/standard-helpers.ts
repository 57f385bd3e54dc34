import { humanize } from '../../support/naming.js';
import type { PageContext } from '../page.js';
import type { HelperFactory } from '../template-helper.js';
import {
  formatBytes,
  formatDate,
  formatDateTime,
  formatMoney,
  formatNumber,
  formatTime,
  timeAgo,
  type Region,
} from './formats.js';
import { markdownHelper } from './markdown.js';
import { attributes, safeUrl, scriptJson } from './markup.js';
import { inflect, paragraphs, truncate } from './text.js';

type Helpers = Record<string, HelperFactory<PageContext>>;

/** Makes helpers of values that are the same on every page. */
export function constantHelpers(values: Record<string, unknown>): Helpers {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, () => value]));
}

const regionOf = ({ locale }: PageContext): Region => ({
  locale: locale?.tag ?? 'en',
  timeZone: locale?.timeZone ?? 'UTC',
});

/** A helper that follows the page's locale and time zone. */
function regional<Rest extends unknown[]>(
  format: (region: Region, ...rest: Rest) => string,
): HelperFactory<PageContext> {
  return ({ context }) =>
    (...rest: Rest) =>
      format(regionOf(context), ...rest);
}

const pluralize = (region: Region, count: number | bigint, word: string, many?: string): string =>
  `${formatNumber(region, count)} ${inflect(count, word, many)}`;

/** The helpers that need nothing but their arguments and a locale. */
export const STANDARD_HELPERS: Helpers = {
  ...constantHelpers({ attributes, humanize, paragraphs, safeUrl, scriptJson, truncate }),
  formatBytes: regional(formatBytes),
  formatDate: regional(formatDate),
  formatDateTime: regional(formatDateTime),
  formatMoney: regional(formatMoney),
  formatNumber: regional(formatNumber),
  formatTime: regional(formatTime),
  markdown: markdownHelper,
  pluralize: regional(pluralize),
  timeAgo: regional(timeAgo),
};
