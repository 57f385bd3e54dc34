/** Alternatives in words: "a, b or c". Intl.ListFormat would have each boot load the engine's language data. */
export function oneOf(words: Iterable<string>): string {
  const all = [...words];
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} or ${all.at(-1)}`;
}
