import { type AnyNode, type CallExpression, parse, type Program } from 'acorn';
import { posix } from 'node:path';
import type { Template } from '../../views/compiler/compile-template.js';
import { isOptionalRead } from '../../views/compiler/instrument.js';
import { type Script, toScript } from '../../views/compiler/script.js';
import { lineAt, type Place } from '../finding.js';
import { nameOf, walk } from '../syntax.js';

/** A parameter that a template declares, as in `@param {Post} post`. */
export interface DeclaredParameter {
  readonly name: string;
  readonly type: string;
  readonly isOptional: boolean;
  readonly offset: number;
}

const PARAMETER = /@param\s+\{(.+)\}\s+(\[)?([\w$]+)/g;
// A comment that comes before one of these describes a function of the template's own.
const DEFINITION = /^\s*(?:async\s+)?(?:function|const|let|var)\b/;

/** What a template's code does, as far as the check has to know. */
export class ParsedTemplate {
  readonly file: string;
  readonly folder: string;
  readonly sections: Template['sections'];
  readonly code: string;
  readonly program: Program;
  readonly parameters: DeclaredParameter[] = [];
  readonly calls: CallExpression[] = [];
  /** Every identifier in it. */
  readonly names = new Set<string>();
  /** Its own variables, which hide helpers. */
  readonly locals = new Set<string>();
  /** The names of `it` that it does without. */
  readonly optionalNames = new Set<string>();
  /** The object literals that it keeps in variables, to which JavaScript may add. */
  readonly objects: AnyNode[] = [];
  readonly #lines: Script['lines'];
  readonly #conditional: { start: number; end: number }[] = [];

  constructor({ file, source, sections }: Template) {
    const { code, lines } = toScript(source);
    this.file = file;
    this.folder = posix.dirname(file);
    this.sections = sections;
    this.code = code;
    this.#lines = lines;
    this.program = parse(code, {
      ecmaVersion: 'latest',
      sourceType: 'module',
      allowReturnOutsideFunction: true,
      onComment: (isBlock, text, start, end) => {
        if (isBlock && text.startsWith('*') && !DEFINITION.test(code.slice(end)))
          this.#declare(text, start + 2);
      },
    });
    walk(this.program, (node, ancestors) => this.#note(node, ancestors));
  }

  placeOf(offset: number): Place {
    return { file: this.file, line: this.#lines[lineAt(this.code, offset) - 1] };
  }

  /** Whether the code there may not run for every caller. */
  isConditional(offset: number): boolean {
    return this.#conditional.some(({ start, end }) => start <= offset && offset < end);
  }

  #declare(comment: string, start: number): void {
    for (const { 1: type, 2: bracket, 3: name, index } of comment.matchAll(PARAMETER))
      this.parameters.push({ name: name!, type: type!, isOptional: bracket === '[', offset: start + index });
  }

  #note(node: AnyNode, ancestors: readonly AnyNode[]): void {
    if (node.type === 'Identifier') this.names.add(node.name);
    if (node.type === 'CallExpression') this.calls.push(node);
    if (isOptionalRead(node, ancestors.at(-1))) this.optionalNames.add(nameOf(node) ?? '');
    if (node.type === 'VariableDeclarator' && node.init?.type === 'ObjectExpression')
      this.objects.push(node.init);
    for (const pattern of bindingsOf(node)) {
      walk(pattern, (each) => {
        if (each.type === 'Identifier') this.locals.add(each.name);
      });
    }

    const start = conditionalFrom(node);
    if (start !== undefined) this.#conditional.push({ start, end: node.end });
    if (/^(?:Return|Continue|Break)Statement$/.test(node.type)) {
      const left = node.type === 'ReturnStatement' ? /Function|Program/ : /For|While|Switch|Program/;
      this.#conditional.push({
        start: node.end,
        end: ancestors.findLast(({ type }) => left.test(type))!.end,
      });
    }
  }
}

function bindingsOf(node: AnyNode): AnyNode[] {
  if (node.type === 'VariableDeclarator') return [node.id];
  if (!('params' in node)) return [];
  return node.id ? [node.id, ...node.params] : node.params;
}

/** Where the part of a node starts that runs only sometimes. */
function conditionalFrom(node: AnyNode): number | undefined {
  if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') return node.test.end;
  if (node.type === 'LogicalExpression') return node.left.end;
  if (node.type.startsWith('For') && 'body' in node) return (node.body as AnyNode).start;
  return /Function|SwitchCase|Try|While/.test(node.type) ? node.start : undefined;
}
