import { AsyncLocalStorage } from 'node:async_hooks';
import type { Catalog } from './catalog.js';
import type { Locale } from './locale.js';

// The holder and not its locale, since a filter may choose another.
const storage = new AsyncLocalStorage<{ readonly locale: Locale }>();

/** Has the messages that are made during `run` translated for the holder's locale. */
export function translating<T>(holder: { readonly locale: Locale }, run: () => T): T {
  return storage.run(holder, run);
}

/** Undefined outside a request, and in an application that has nothing to translate. */
export const currentCatalog = (): Catalog | undefined => storage.getStore()?.locale.catalog;

/** English text in the current language, where there is a translation. */
export const translated = (english: string): string => currentCatalog()?.translate(english) ?? english;
