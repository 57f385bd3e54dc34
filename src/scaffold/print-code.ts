const WIDTH = 110;

// JavaScript's own, and the names that a scaffold's controller uses for something else.
const TAKEN = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield
  allow error sortable`.split(/\s+/),
);

/** `name`, with `suffix` if a variable cannot be called that. */
export const variableName = (name: string, suffix: string): string =>
  TAKEN.has(name) ? name + suffix : name;

/** A string literal. */
export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

export const quoteAll = (texts: readonly string[]): string => `[${texts.map(quote).join(', ')}]`;

/** Items between `open` and `close`: on one line if they fit, else each on its own. */
export function wrap(open: string, items: readonly string[], close: string): string {
  const space = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = open + space + items.join(', ') + space + close;
  if (line.length <= WIDTH) return line;
  const indent = /^ */.exec(open)![0];
  return [open, ...items.map((item) => `${indent}  ${item},`), indent + close].join('\n');
}

/** Joins lines, leaving out those that are `false`. */
export const lines = (...all: (string | false | readonly string[])[]): string =>
  all
    .flat()
    .filter((line) => line !== false)
    .join('\n');
