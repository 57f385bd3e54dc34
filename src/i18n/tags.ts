const TAG = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_][a-z\d]{1,8}){0,6}$/i;
const MOST_PREFERENCES = 12;

/** A language tag in its usual spelling, such as `pt-BR`, with no variants. Undefined for what is not one. */
export function normalTag(text: string): string | undefined {
  const [, language, script, region] = TAG.exec(text.trim()) ?? [];
  if (language === undefined) return undefined;
  const capitalised = script && script[0]!.toUpperCase() + script.slice(1).toLowerCase();
  return [language.toLowerCase(), capitalised, region?.toUpperCase()].filter(Boolean).join('-');
}

export const languageOf = (tag: string): string => tag.split('-')[0]!;

/** A tag and those that it narrows, widest first: `zh`, `zh-Hant`, `zh-Hant-TW`. */
export function lineageOfTag(tag: string): string[] {
  return tag.split('-').map((_, at, parts) => parts.slice(0, at + 1).join('-'));
}

/** The tags of an Accept-Language header, best liked first. */
export function preferredTags(header: string): string[] {
  return header
    .split(',', MOST_PREFERENCES)
    .map((entry) => {
      const [name = '', weight = 'q=1'] = entry.split(';');
      return { tag: normalTag(name), weight: Number(weight.split('=')[1]) };
    })
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ tag }) => tag ?? []);
}
