import { closest, distance } from 'fastest-levenshtein';

/** A sentence for an error message, with a leading space: the likely intended name, else the choices. */
export function suggest(wrong: string, choices: Iterable<string>): string {
  const names = [...choices];
  if (names.length === 0) return '';
  const typed = wrong.slice(0, 100);
  const nearest = closest(typed, names);
  if (distance(typed.toLowerCase(), nearest.toLowerCase()) <= 2) return ` Did you mean "${nearest}"?`;
  return ` Choose from: ${names.join(', ')}.`;
}
