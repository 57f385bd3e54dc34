import type { AnyNode, Program } from 'acorn';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { lineAt, type Place } from '../finding.js';
import { nameOf, walk } from '../syntax.js';

/** One of the application's modules, parsed. */
export class SourceFile {
  readonly file: string;
  readonly text: string;
  readonly program: Program;
  readonly #classes = new Map<string, Extract<AnyNode, { type: 'ClassDeclaration' }>>();

  constructor(root: string, file: string) {
    this.file = file;
    this.text = readFileSync(join(root, file), 'utf8').replace(/^\uFEFF/, '');
    // Both parsers give ESTree.
    this.program = parseSync(file, this.text, { preserveParens: false }).program as unknown as Program;
    walk(this.program, (node) => {
      if (node.type === 'ClassDeclaration' && node.id) this.#classes.set(node.id.name, node);
    });
  }

  /** A class that this file declares, or one of its members. */
  find(className: string, member?: string): AnyNode | undefined {
    const declared = this.#classes.get(className);
    if (member === undefined) return declared?.id ?? undefined;
    return declared?.body.body.findLast((each) => nameOf(each) === member);
  }

  placeOf(node: AnyNode): Place {
    return { file: this.file, line: lineAt(this.text, 'key' in node ? node.key.start : node.start) };
  }
}
