/** One thing that was typed into a search box. */
export interface Term {
  /** All of it, for when `field` turns out to name nothing. */
  readonly whole: string;
  readonly field: string | undefined;
  readonly operator: SearchOperator;
  readonly text: string;
  /** In quotes, `*` stands for itself. */
  readonly quoted: boolean;
}

export type SearchOperator = ':' | '!' | '=' | '!=' | '<' | '<=' | '>' | '>=';

const QUOTES = '"“”„«»';
const NAME = String.raw`[\p{L}\p{N}_.-]+`;
const OPERATOR = '!=|<=|>=|[:!=<>]';
const PHRASE = `[${QUOTES}]([^${QUOTES}]*)[${QUOTES}]?`;
const TERM = new RegExp(
  String.raw`(?:(?:(${NAME})|[${QUOTES}]([^${QUOTES}]+)[${QUOTES}])(${OPERATOR})(?=\S))?(?:${PHRASE}|(\S+))`,
  'gu',
);
// Control characters and halves of surrogate pairs, none of which anyone means to look for.
const NOISE = /[\p{Cc}\p{Cs}\u200b]/gu;

/** Splits what was typed into words, phrases and `field:term` pairs. It accepts anything. */
export function parseTerms(input: string): Term[] {
  const terms = new Map<string, Term>();
  for (const [whole, name, quotedName, operator, phrase, word] of input
    .replace(NOISE, ' ')
    .normalize()
    .matchAll(TERM)) {
    const text = phrase ?? word!;
    const field = name ?? quotedName;
    if (text.trim() === '' && field === undefined) continue;
    terms.set(whole, {
      whole: field === undefined ? text : `${field}${operator}${text}`,
      field,
      operator: (operator ?? ':') as SearchOperator,
      text,
      quoted: phrase !== undefined,
    });
  }
  return [...terms.values()];
}
