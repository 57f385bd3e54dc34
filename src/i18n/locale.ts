import { type Catalog, fill, type Values } from './catalog.js';
import type { Conventions } from './conventions.js';

/**
 * The language, the way of writing numbers and dates, and the time zone of one request.
 *
 * @example
 * ```ts
 * this.flash.set('message', this.context.locale.t('Link saved'));
 * ```
 */
export class Locale {
  /** Such as `de` or `en-GB`: for `<html lang>` and for `Intl`. */
  readonly tag: string;
  /** The zone in which forms show and read a date and time, such as `Europe/Berlin`. */
  readonly timeZone: string;
  /** @internal */
  readonly catalog: Catalog;
  /** @internal The page's own, then the browser's if the page is not in the browser's first language. */
  readonly conventions: readonly [Conventions, ...Conventions[]];

  /** @internal */
  constructor(tag: string, timeZone: string, catalog: Catalog, conventions: Locale['conventions']) {
    this.tag = tag;
    this.timeZone = timeZone;
    this.catalog = catalog;
    this.conventions = conventions;
  }

  /**
   * The translation of a key, or else the key itself, with values in its placeholders.
   * `count` also chooses the plural form.
   *
   * @example context.locale.t('{count} links saved', { count: 3 })
   */
  t(key: string, values: Values = {}): string {
    return fill(this.catalog.find(key, values.count) ?? key, values);
  }
}
