// What means something else once a browser compiles the pattern in Unicode mode.
const NEEDS_UNICODE_FLAG = /^(?:\.|\[\^|\\[BDSWpPu]|[\uD800-\uDFFF])$/;
const TOKEN = /\\.|\[\^|-\]|./gs;

function compiles(source: string, flags: string): boolean {
  try {
    RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

/** The source as it must be written for the `v` flag, which browsers use, if it can keep its meaning. */
function portableSource({ source, flags }: RegExp): string | undefined {
  if (flags.includes('v')) return source;
  const tokens: string[] = source.match(TOKEN) ?? [];
  if (!flags.includes('u') && tokens.some((token) => NEEDS_UNICODE_FLAG.test(token))) return undefined;
  const escaped = tokens.map((token) => (token === '-]' ? String.raw`\-]` : token)).join('');
  const isPortable = !/&&|--/.test(source) && compiles(source, 'u') && compiles(escaped, 'v');
  return isPortable ? escaped : undefined;
}

/** A `pattern` attribute that accepts the same texts as `pattern`, where there is one. */
export function browserPattern(pattern: RegExp): string | undefined {
  const source = /[ims]/.test(pattern.flags) ? undefined : portableSource(pattern);
  if (source === undefined) return undefined;
  // The attribute must match the whole text, whereas a regular expression may match anywhere.
  const isAnchored = source.startsWith('^') && /[^\\]\$$/.test(source) && !source.includes('|');
  return isAnchored ? source : String.raw`[\s\S]*(?:${source})[\s\S]*`;
}
