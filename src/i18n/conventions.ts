export type DateOrder = 'dayFirst' | 'monthFirst';

/** How a locale writes numbers and dates. */
export interface Conventions {
  readonly decimal: '.' | ',';
  /** The order of a date that ends with its year, where the locale settles it. */
  readonly dateOrder: DateOrder | undefined;
  /** Whether digits are grouped as in 12,34,567. */
  readonly groupsInPairs: boolean;
}

// Visitors choose the tags, so there must be an end to what is kept.
const MOST_KEPT = 500;
const kept = new Map<string, Conventions | undefined>();

/** Undefined for a language that `Intl` does not know. */
export function conventionsOf(tag: string): Conventions | undefined {
  if (kept.has(tag)) return kept.get(tag);
  if (kept.size === MOST_KEPT) kept.clear();
  const conventions = Intl.NumberFormat.supportedLocalesOf(tag).length > 0 ? lookUp(tag) : undefined;
  kept.set(tag, conventions);
  return conventions;
}

function lookUp(tag: string): Conventions {
  const parts = new Intl.NumberFormat(tag, { numberingSystem: 'latn' }).formatToParts(1_234_567.5);
  return {
    decimal: parts.find(({ type }) => type === 'decimal')?.value === ',' ? ',' : '.',
    dateOrder: dateOrderOf(tag),
    groupsInPairs: parts.find(({ type }) => type === 'integer')?.value === '12',
  };
}

function dateOrderOf(tag: string): DateOrder | undefined {
  // Intl takes plain "en" for American, but those who send it live on both sides.
  if (tag === 'en') return undefined;
  const parts = new Intl.DateTimeFormat(tag, { calendar: 'gregory' }).formatToParts(0);
  const first = parts.find(({ type }) => type !== 'literal')?.type;
  if (first === 'day') return 'dayFirst';
  return first === 'month' ? 'monthFirst' : undefined;
}
