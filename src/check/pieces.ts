import type { CallExpression } from 'acorn';
import type { Diagnostic } from './compiler.js';
import { argumentsStart } from './syntax.js';

/** Generated code. An error in plain text is the checker's own business, and is dropped. */
export type Piece = string | WatchedPiece;

export interface WatchedPiece {
  readonly text: string;
  /** Is given each error that starts within the text, and where. */
  onError(diagnostic: Diagnostic, offset: number): void;
}

/** Replaces a range of some code. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly pieces: readonly Piece[];
}

export const insertion = (at: number, ...pieces: Piece[]): Edit => ({ start: at, end: at, pieces });

/** `keep` makes the piece for a stretch that stays. An edit within one that replaces it is dropped. */
export function applyEdits(
  code: string,
  edits: readonly Edit[],
  keep: (text: string, start: number) => Piece = (text) => text,
): Piece[] {
  const parts: (readonly Piece[])[] = [];
  let copied = 0;
  for (const { start, end, pieces } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < copied) continue;
    parts.push([keep(code.slice(copied, start), copied)], pieces);
    copied = end;
  }
  return [...parts.flat(), keep(code.slice(copied), copied)];
}

/** Has a call go to one of `Calls` instead, with a first argument that runs `body` on the data. */
export function redirectCall(
  code: string,
  call: CallExpression,
  to: string,
  body: readonly Piece[],
  ...more: string[]
): Edit[] {
  const leading = ['(__data) => {', ...body, `}, ${more.map((each) => `${each}, `).join('')}`];
  const at = argumentsStart(code, call);
  return [
    { start: call.callee.start, end: call.callee.end, pieces: [`__calls.${to}`] },
    { start: at, end: at, pieces: leading },
  ];
}

/** A generated module, which passes each error on to the piece that it is in. */
export class GeneratedFile {
  readonly text: string;
  readonly #pieces: readonly Piece[];
  readonly #starts: number[] = [];
  readonly #lineStarts: number[];

  constructor(pieces: readonly Piece[]) {
    let text = '';
    for (const piece of pieces) {
      this.#starts.push(text.length);
      text += typeof piece === 'string' ? piece : piece.text;
    }
    this.text = text;
    this.#pieces = pieces;
    const breaks = [...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)];
    this.#lineStarts = [0, ...breaks.map((found) => found.index + found[0].length)];
  }

  deliver(diagnostic: Diagnostic): void {
    const offset = this.#lineStarts[diagnostic.line - 1]! + diagnostic.column - 1;
    const index = this.#starts.findLastIndex((start) => start <= offset);
    const piece = this.#pieces[index];
    if (typeof piece === 'object') piece.onError(diagnostic, offset - this.#starts[index]!);
  }
}
