import { BoundedCache } from '../support/bounded-cache.js';
import { ConfigError, InvalidArgumentError } from '../support/errors.js';
import { getOrCreate } from '../support/objects.js';
import { BUILT_IN } from './built-in/languages.js';
import { Catalog } from './catalog.js';
import { type Conventions, conventionsOf } from './conventions.js';
import { Locale } from './locale.js';
import { languageOf, lineageOfTag, normalTag, preferredTags } from './tags.js';
import { isTimeZone } from './time-zone.js';
import { type Entries, readTranslations, stampOf } from './translation-files.js';

/** The application's own language and time zone. */
export interface LocaleSettings {
  /** The locale of a visitor whose language has no file in locales/. `en` unless given. */
  readonly locale?: string;
  /** The zone in which forms show and read a date and time. `UTC` unless given. */
  readonly timeZone?: string;
}

/** What a visitor has asked for. */
export interface Wishes {
  /** Tags that were chosen outright, the weightiest first. */
  readonly chosen?: readonly (string | undefined)[];
  readonly acceptLanguage?: string | undefined;
  readonly timeZone?: string | undefined;
}

const NEUTRAL: Conventions = { decimal: '.', dateOrder: undefined, groupsInPairs: false };

export function checkTimeZone(name: unknown): void {
  if (isTimeZone(name)) return;
  throw new InvalidArgumentError(`"${String(name)}" is no time zone. Give one such as "Europe/Berlin".`);
}

/** The locales that an application speaks: its own, and one for each translation file. */
export class Locales {
  readonly #folder: string;
  readonly #reloads: boolean;
  readonly #default: string;
  readonly #timeZone: string;
  readonly #catalogs = new Map<string, Catalog>();
  readonly #chosen = new BoundedCache<Locale>({ most: 500, longestKey: 300 });
  readonly #defaultsToEnglish: boolean;
  #files = new Map<string, Entries>();
  #stamp = '';

  constructor(folder: string, { locale = 'en', timeZone = 'UTC' }: LocaleSettings, reloads: boolean) {
    const tag = normalTag(String(locale));
    if (tag === undefined) {
      throw new ConfigError(`The setting locale must be a tag such as "en" or "pt-BR", not "${locale}".`);
    }
    if (!isTimeZone(timeZone)) {
      throw new ConfigError(
        `The setting timeZone must be a zone such as "Europe/Berlin", not "${String(timeZone)}".`,
      );
    }
    this.#folder = folder;
    this.#reloads = reloads;
    this.#default = tag;
    this.#defaultsToEnglish = languageOf(tag) === 'en';
    this.#timeZone = timeZone;
    this.#refresh();
  }

  /** Whether a message could need translating. */
  get translates(): boolean {
    return this.#reloads || this.#files.size > 0 || !this.#defaultsToEnglish;
  }

  /** Whether a visitor's choice could make a difference to the language. */
  get areSeveral(): boolean {
    return [...this.#files.keys()].some((tag) => tag !== this.#default);
  }

  choose({ chosen = [], acceptLanguage = '', timeZone = this.#timeZone }: Wishes): Locale {
    if (this.#reloads) this.#refresh();
    const key = JSON.stringify([chosen, acceptLanguage, timeZone]);
    return this.#chosen.get(key, () => this.#negotiate({ chosen, acceptLanguage, timeZone }));
  }

  #negotiate({ chosen, acceptLanguage, timeZone }: Required<Wishes>): Locale {
    const preferred = preferredTags(acceptLanguage);
    const outright = chosen
      .flatMap((each) => normalTag(each ?? '') ?? [])
      .find((each) => this.#spokenAs(each) !== undefined);
    const wanted = outright ?? preferred.find((each) => this.#spokenAs(each) !== undefined) ?? this.#default;
    const spoken = this.#spokenAs(wanted)!;
    // A language alone says too little about dates, so the region is taken from wherever there is one.
    const tag = [wanted, ...preferred, spoken].find((each) => each.startsWith(`${wanted}-`)) ?? wanted;

    const [first = tag] = preferred;
    const isForeign = outright === undefined && languageOf(first) !== languageOf(tag);
    const native = isForeign ? conventionsOf(first) : undefined;
    const own = conventionsOf(tag) ?? NEUTRAL;
    const catalog = this.#catalog(this.#spokenAs(tag)!);
    return new Locale(tag, timeZone, catalog, native ? [own, native] : [own]);
  }

  /** The nearest locale that the application has, if it has the language at all. */
  #spokenAs(tag: string): string | undefined {
    const spoken = [this.#default, ...this.#files.keys()];
    const wider = lineageOfTag(tag).findLast((each) => spoken.includes(each));
    return wider ?? spoken.find((each) => languageOf(each) === languageOf(tag));
  }

  #catalog(tag: string): Catalog {
    return getOrCreate(this.#catalogs, tag, () => {
      const written = (each: string): Entries[] =>
        lineageOfTag(each).flatMap((wider) => this.#files.get(wider) ?? []);
      // A key such as "links.title" falls back on the default locale. English text falls back on itself.
      const fallbacks = written(this.#default).flatMap((entries) => [...entries]);
      const isEnglish = languageOf(tag) === 'en' && !this.#defaultsToEnglish;
      const entries = new Map([
        ...fallbacks.filter(([key]) => !isEnglish || /^[\w-]+(?:\.[\w-]+)+$/.test(key)),
        ...Object.entries(BUILT_IN.get(languageOf(tag)) ?? {}),
        ...written(tag).flatMap((own) => [...own]),
      ]);
      return new Catalog(tag, entries);
    });
  }

  #refresh(): void {
    const stamp = stampOf(this.#folder);
    if (stamp === this.#stamp) return;
    this.#files = readTranslations(this.#folder);
    this.#catalogs.clear();
    this.#chosen.clear();
    this.#stamp = stamp;
  }
}
