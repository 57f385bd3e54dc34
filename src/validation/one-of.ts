const ALTERNATIVES = new Intl.ListFormat('en-GB', { type: 'disjunction' });

/** Alternatives in words: "a, b or c". */
export const oneOf = (words: Iterable<string>): string => ALTERNATIVES.format(words);
