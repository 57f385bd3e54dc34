/** The helpers that pages are put together with. */
export const CORE_HELPERS = [
  'bag',
  'block',
  'component',
  'content',
  'hasSection',
  'includeFile',
  'partial',
  'partialEach',
  'section',
];

/** What a built-in helper knows of the template that uses it. */
export interface HelperSite<Context> {
  /** What the template sees as `it`. Reading a name that it lacks gives undefined. */
  readonly data: Readonly<Record<string, unknown>>;
  /** One object for the whole page: key state on it that must pass from a view to its partials. */
  readonly context: Context;
}

/**
 * Makes a helper. It is called once for each run of a template that mentions the helper's name. If it gives a
 * promise, the template waits for that before it starts.
 */
export type HelperFactory<Context> = (site: HelperSite<Context>) => unknown;
