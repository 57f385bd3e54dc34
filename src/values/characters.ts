// In Unicode mode a well-formed pair is one character, so only a lone half matches.
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The length of a text in code points, which is how PostgreSQL counts. */
export function countCharacters(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  }
  return count;
}

/** Why PostgreSQL would refuse or alter this text, if it would. */
export function checkCharacters(text: string): string | undefined {
  if (text.includes('\0')) return 'must not contain a null character';
  if (LONE_SURROGATE.test(text)) return 'must not contain an incomplete Unicode character';
  return undefined;
}

/** A count with its unit, as in "1 item" and "2 items". */
export const quantity = (count: number, unit: string): string => `${count} ${unit}${count === 1 ? '' : 's'}`;
