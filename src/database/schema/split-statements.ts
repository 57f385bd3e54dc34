export interface Statement {
  /** From its first word to its end, without the semicolon. */
  readonly sql: string;
  readonly line: number;
}

const WORD = String.raw`[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*`;
// An escape string's opening, a dollar quote's opening, a word, a comment's opening, or any other character.
const TOKEN = new RegExp(String.raw`[eE]'|\$(?:${WORD})?\$|${WORD}[\w$]*|--|/\*|[^ \t\n\r\f\v]`, 'g');

/** Splits SQL where PostgreSQL would. A line of psql's own, such as `\connect`, is a statement too. */
export function splitStatements(text: string): Statement[] {
  const statements: Statement[] = [];
  const tokens = new RegExp(TOKEN);
  let start: number | undefined;
  let line = 1;
  let counted = 0;
  // Semicolons inside parentheses, or a BEGIN ATOMIC body, end nothing.
  let parentheses = 0;
  let blocks = 0;
  let previous = '';

  const finish = (end: number): void => {
    if (start === undefined) return;
    for (; counted < start; counted++) if (text[counted] === '\n') line++;
    statements.push({ sql: text.slice(start, end), line });
    start = undefined;
  };

  for (let match = tokens.exec(text); match !== null; match = tokens.exec(text)) {
    const token = match[0].toLowerCase();
    tokens.lastIndex = endOf(match[0], text, tokens.lastIndex);
    if (token === '--' || (token === '/*' && text.endsWith('*/', tokens.lastIndex))) continue;
    if (token === ';' && parentheses <= 0 && blocks === 0) {
      finish(match.index);
      continue;
    }
    start ??= match.index;
    if (token === '\\') finish(tokens.lastIndex);
    else if (token === '(') parentheses++;
    else if (token === ')') parentheses--;
    else if ((token === 'atomic' && previous === 'begin') || (token === 'case' && blocks > 0)) blocks++;
    else if (token === 'end' && blocks > 0) blocks--;
    previous = token;
  }
  finish(text.length);
  return statements;
}

export function copiesFromClient({ sql }: Statement): boolean {
  return /^copy\b.*\bfrom\s+stdin\b/is.test(sql);
}

/** Where the quoted text or comment that `token` opens ends. */
function endOf(token: string, text: string, from: number): number {
  if (token === '/*') return endOfComment(text, from);
  if (token.toLowerCase() === "e'") return endOfEscapeString(text, from);
  const quotes = token === "'" || token === '"' || (token.length > 1 && token.startsWith('$'));
  if (!quotes && token !== '--' && token !== '\\') return from;
  const closing = quotes ? token : '\n';
  const index = text.indexOf(closing, from);
  return index === -1 ? text.length : index + closing.length;
}

function endOfEscapeString(text: string, from: number): number {
  for (let index = from; index < text.length; index++) {
    if (text[index] === '\\' || text.startsWith("''", index)) index++;
    else if (text[index] === "'") return index + 1;
  }
  return text.length;
}

function endOfComment(text: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text);
    if (mark === null) return text.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}
