/** A text, or one for each plural form that its language has. */
export type Translation = string | Readonly<Partial<Record<Intl.LDMLPluralRule, string>>>;

export type Values = Readonly<Record<string, unknown>>;

export const PLACEHOLDER = /\{(\w+)\}/g;

// A longer message lists the members of an enum or quotes a schema, and matching it would be slow.
const LONGEST_MATCHED = 1000;

interface Pattern {
  readonly key: string;
  readonly names: readonly string[];
  readonly expression: RegExp;
}

/** Puts values in the placeholders of a text. One that has no value stays as it is. */
export function fill(text: string, values: Values): string {
  return text.replace(PLACEHOLDER, (whole, name: string) =>
    Object.hasOwn(values, name) ? String((values[name] as string | null | undefined) ?? '') : whole,
  );
}

function patternOf(key: string): Pattern {
  const names = [...key.matchAll(PLACEHOLDER)].map(([, name]) => name!);
  let source = key.replace(/[$()*+.?[\\\]^|]|\{(?!\w+\})|(?<!\{\w+)\}/g, '\\$&');
  // "{count} items" must also match "1 item".
  source = source.replace(/(\{count\}[a-z ]*?)s\b/, '$1s?').replaceAll('{count}', '(\\d+)');
  return { key, names, expression: new RegExp(`^${source.replace(PLACEHOLDER, '(.+?)')}$`, 's') };
}

const wordingOf = (key: string): string => key.replace(PLACEHOLDER, '');

/** The translations of one locale. */
export class Catalog {
  readonly #entries: ReadonlyMap<string, Translation>;
  readonly #plurals: Intl.PluralRules;
  #patterns: readonly Pattern[] | undefined;

  constructor(tag: string, entries: ReadonlyMap<string, Translation>) {
    this.#entries = entries;
    this.#plurals = new Intl.PluralRules(tag);
  }

  /** The text for a key, with its placeholders still in it. */
  find(key: string, count?: unknown): string | undefined {
    const translation = this.#entries.get(key);
    if (typeof translation !== 'object') return translation;
    const form = Number(count) === 0 && translation.zero ? 'zero' : this.#plurals.select(Number(count));
    return translation[form] ?? translation.other;
  }

  /** Translates finished English, such as "must be at most 5 characters", by the key that it was made from. */
  translate(english: string): string | undefined {
    const exact = this.find(english);
    if (exact !== undefined || english.length > LONGEST_MATCHED) return exact;
    this.#patterns ??= this.#compile();
    for (const { key, names, expression } of this.#patterns) {
      const found = expression.exec(english);
      if (found === null) continue;
      const values = Object.fromEntries(names.map((name, at) => [name, this.#part(name, found[at + 1]!)]));
      return fill(this.find(key, values.count)!, values);
    }
    return undefined;
  }

  /** Two placeholders hold English themselves. */
  #part(name: string, english: string): string {
    if (name === 'problem') return this.translate(english) ?? english;
    return name === 'list' ? english.replace(' or ', () => ` ${this.find('or') ?? 'or'} `) : english;
  }

  /** The key with the most words of its own is tried first. */
  #compile(): Pattern[] {
    return [...this.#entries.keys()]
      .filter((key) => wordingOf(key) !== key && /\p{L}/u.test(wordingOf(key)))
      .sort((a, b) => wordingOf(b).length - wordingOf(a).length)
      .map(patternOf);
  }
}
