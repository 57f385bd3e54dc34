import { Eta } from 'eta';

/** A template as JavaScript that prints to `__out`. */
export interface Script {
  readonly code: string;
  /** For each line of the code, from 0, the template line that it came from. */
  readonly lines: readonly number[];
}

const eta = new Eta();

const PRINTERS: Record<string, string | undefined> = { i: 'print', r: 'printRaw' };

/** Reads a template with Eta's parser. The code is generated here, since Eta's cannot wait for a printed promise. */
export function toScript(source: string): Script {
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

  for (const part of eta.parse(source)) {
    if (typeof part === 'string') {
      // Eta has escaped it for single quotes.
      emit(`__out.text+='${part}';`);
      continue;
    }
    advanceTo(source.indexOf(part.val, source.indexOf('<%', position) + 2));
    const printer = PRINTERS[part.t];
    emit(printer === undefined ? part.val : `__out.${printer}(${part.val.replace(/;+$/, '')}`);
    advanceTo(position + part.val.length);
    // On a line of its own, in case the expression ends in a comment.
    if (printer !== undefined) emit(');');
    advanceTo(source.indexOf('%>', position) + 2);
  }
  return { code, lines };
}
