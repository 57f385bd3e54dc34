import { Eta } from 'eta';

/** A template as JavaScript that prints to `__out`. */
export interface Script {
  readonly code: string;
  /** For each line of the code, from 0, the template line that it came from. */
  readonly lines: readonly number[];
}

const eta = new Eta();
const untrimmed = new Eta({ autoTrim: false });

// `<%= component('card', {}, () => { %>` is no whole expression. As a statement, it prints all the same.
const OPENS_SECTION = /^component\(.*\{$/s;

const PRINTERS: Record<string, string | undefined> = { i: 'print', r: 'printRaw' };

/**
 * Reads a template with Eta's parser. The code is generated here, since Eta's cannot wait for a printed promise.
 * Eta drops the line break after every tag; in plain text, only the one after code can be spared.
 */
export function toScript(source: string, isPlainText = false): Script {
  let code = '';
  const lines: number[] = [];
  let position = 0;
  let line = 1;

  const advanceTo = (next: number): void => {
    for (; position < next; position++) if (source[position] === '\n') line++;
  };
  const emit = (text: string): void => {
    code += `${text}\n`;
    const count = text.split('\n').length;
    for (let offset = 0; offset < count; offset++) lines.push(line + offset);
  };

  let afterCode = false;
  for (const part of (isPlainText ? untrimmed : eta).parse(source)) {
    if (typeof part === 'string') {
      // Eta has escaped it for single quotes.
      emit(`__out.text+='${isPlainText && afterCode ? part.replace(/^\\n/, '') : part}';`);
      continue;
    }
    advanceTo(source.indexOf(part.val, source.indexOf('<%', position) + 2));
    const printer = OPENS_SECTION.test(part.val) ? undefined : PRINTERS[part.t];
    afterCode = printer === undefined;
    emit(printer === undefined ? part.val : `__out.${printer}(${part.val.replace(/;+$/, '')}`);
    advanceTo(position + part.val.length);
    // On a line of its own, in case the expression ends in a comment.
    if (printer !== undefined) emit(');');
    advanceTo(source.indexOf('%>', position) + 2);
  }
  return { code, lines };
}
