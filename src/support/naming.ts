import inflector from 'pluralize';

/** Splits a name in any case into lower-case words: `HTTPLog2Entry` gives http, log2, entry. */
function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter((word) => word !== '');
}

const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const snakeCase = (name: string): string => wordsOf(name).join('_');

export const kebabCase = (name: string): string => wordsOf(name).join('-');

export const pascalCase = (name: string): string => wordsOf(name).map(capitalise).join('');

export const camelCase = (name: string): string =>
  wordsOf(name)
    .map((word, index) => (index === 0 ? word : capitalise(word)))
    .join('');

/** A name as a label shows it: `passwordConfirmation` gives "Password confirmation". */
export const humanize = (name: string): string => capitalise(wordsOf(name).join(' '));

// Only the last word is inflected; the library's irregular forms match whole words alone.
const LAST_WORD = /\p{Lu}?\p{Ll}+$/u;

export const plural = (name: string): string => name.replace(LAST_WORD, (word) => inflector.plural(word));

export const singular = (name: string): string => name.replace(LAST_WORD, (word) => inflector.singular(word));
