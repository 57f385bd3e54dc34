import { parse, type AnyNode, type CallExpression, type MemberExpression, type Node } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type { Script } from './script.js';

/** A script made ready to run as the body of a function. */
export interface Instrumented {
  readonly body: string;
  /** Whether it must be an async function. If not, it is a generator that yields only when it has to wait. */
  readonly awaits: boolean;
  /** Every identifier that it reads. */
  readonly names: ReadonlySet<string>;
  /** The sections that it prints; undefined where that cannot be told. */
  readonly sections: ReadonlySet<string> | undefined;
}

/** A fault in a script, in the shape in which acorn reports one. */
export type ScriptFault = SyntaxError & { pos: number; loc: { line: number } };

const STATEMENT_LISTS = new Set(['Program', 'BlockStatement', 'SwitchCase']);

/**
 * Adds to a script what it needs at run time: the current line, a pause after each print that left a promise,
 * an output of its own for each block and section, and a way past the check for missing variables.
 */
export function instrument({ code, lines }: Script, checkVariables: boolean): Instrumented {
  const program = parse(code, {
    ecmaVersion: 'latest',
    sourceType: 'module',
    locations: true,
    allowReturnOutsideFunction: true,
  });
  const insertions: { at: number; text: string }[] = [];
  const pauses: Node[] = [];
  const names = new Set<string>();
  let awaits = false;
  const sections: (string | undefined)[] = [];

  // The walk goes from the inside out, so what opens an outer node must go before what is there already.
  const wrap = (node: Node, before: string, after = ''): void => {
    insertions.unshift({ at: node.start, text: before });
    insertions.push({ at: node.end, text: after });
  };
  const markLine = (node: Node): string => `__out.line=${lines[node.loc!.start.line - 1]}`;

  fullAncestor(program, (node, _state, ancestors) => {
    const parent = ancestors.at(-2);
    const atTop = !ancestors.some(isFunction);

    if (node.type === 'Identifier') names.add(node.name);
    if (atTop && isAwait(node)) awaits = true;
    if (isPrint(node) || isText(node)) refuseAsyncCallback(ancestors);
    if (atTop && isPrint(node)) pauses.push(node);
    if (isCallOf(node, 'section', 'hasSection')) sections.push(sectionNameIn(node));
    if (isCallOf(node, 'block', 'component')) {
      for (const filler of fillersOf(node)) wrap(filler, '__out.capture((__out)=>', ')');
      // A block gives nothing, but printing it has the template wait for it.
      if (parent?.type === 'ExpressionStatement') {
        wrap(node, '__out.print(', ')');
        if (atTop) pauses.push(node);
      }
    }
    if (checkVariables && isOptionalRead(node, parent)) wrap(node.object, '__unchecked(', ')');
    if (node.type === 'IfStatement' && parent?.type === 'IfStatement')
      wrap(node.test, `(${markLine(node)},`, ')');
    if (isStatement(node, parent) && !isText(node)) wrap(node, `${markLine(node)};`);
  });

  const pause = `&&(${awaits ? 'await' : 'yield'} __out.flush())`;
  for (const node of pauses) insertions.push({ at: node.end, text: pause });
  // A partial may print sections too.
  const isKnown = !sections.includes(undefined) && !names.has('partial') && !names.has('partialEach');
  return {
    body: insertAll(code, insertions),
    awaits,
    names,
    sections: isKnown ? new Set(sections as string[]) : undefined,
  };
}

const isFunction = (node: AnyNode): boolean => node.type.includes('Function');

const isNamed = (node: AnyNode, name: string): boolean => node.type === 'Identifier' && node.name === name;

const isOnOutput = (node: AnyNode): boolean =>
  node.type === 'MemberExpression' && isNamed(node.object, '__out');

const isPrint = (node: AnyNode): boolean => node.type === 'CallExpression' && isOnOutput(node.callee);

const isText = (node: AnyNode): boolean =>
  node.type === 'ExpressionStatement' &&
  node.expression.type === 'AssignmentExpression' &&
  isOnOutput(node.expression.left);

const isAwait = (node: AnyNode): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);

const isCallOf = (node: AnyNode, ...names: string[]): node is CallExpression =>
  node.type === 'CallExpression' && names.some((name) => isNamed(node.callee, name));

/** The functions in a call of `block` or `component` whose output is captured. */
function fillersOf(call: CallExpression): AnyNode[] {
  const given = call.arguments[isNamed(call.callee, 'block') ? 1 : 2];
  if (given?.type !== 'ObjectExpression') return given !== undefined && isFunction(given) ? [given] : [];
  return given.properties.flatMap((property) =>
    property.type === 'Property' && !property.method && isFunction(property.value) ? [property.value] : [],
  );
}

function sectionNameIn({ arguments: [name] }: CallExpression): string | undefined {
  if (name === undefined) return 'body';
  return name.type === 'Literal' && typeof name.value === 'string' ? name.value : undefined;
}

const isStatement = (node: AnyNode, parent: AnyNode | undefined): boolean =>
  parent !== undefined && STATEMENT_LISTS.has(parent.type) && /(?:Statement|Declaration)$/.test(node.type);

/** `it?.name`, or `it.name ?? fallback`. */
export function isOptionalRead(node: AnyNode, parent: AnyNode | undefined): node is MemberExpression {
  if (node.type !== 'MemberExpression' || !isNamed(node.object, 'it')) return false;
  return (
    node.optional ||
    (parent?.type === 'LogicalExpression' && parent.operator === '??' && parent.left === node)
  );
}

/** Nothing waits for such a callback, so its output would be lost or come out of order. */
function refuseAsyncCallback(ancestors: readonly AnyNode[]): void {
  const index = ancestors.findLastIndex(isFunction);
  const [call, callback] = [ancestors[index - 1], ancestors[index]];
  if (callback === undefined || !('async' in callback && callback.async)) return;
  if (call?.type !== 'CallExpression' || call.callee === callback) return;
  if (isCallOf(call, 'block', 'component')) return;
  const fault = new SyntaxError('An async callback cannot print. Use a for...of loop, and await inside it.');
  throw Object.assign(fault, { pos: callback.start, loc: callback.loc!.start }) satisfies ScriptFault;
}

function insertAll(code: string, insertions: readonly { at: number; text: string }[]): string {
  let result = '';
  let copied = 0;
  for (const { at, text } of insertions.toSorted((a, b) => a.at - b.at)) {
    result += code.slice(copied, at) + text;
    copied = at;
  }
  return result + code.slice(copied);
}
