import type { AnyNode, CallExpression } from 'acorn';

/** Calls `visit` for each node of an ESTree, outermost first. Unlike acorn-walk, it can pass TypeScript's nodes. */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, ancestors: readonly AnyNode[]) => void,
  ancestors: AnyNode[] = [],
): void {
  visit(node, ancestors);
  ancestors.push(node);
  for (const child of Object.values(node).flat()) if (isNode(child)) walk(child, visit, ancestors);
  ancestors.pop();
}

const isNode = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && 'type' in value && 'start' in value;

/** The value of a string that is written out. */
export function textOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The name of a variable, or of the member that a node reads or defines. */
export function nameOf(node: AnyNode | undefined): string | undefined {
  switch (node?.type) {
    case 'Identifier':
    case 'PrivateIdentifier':
      return node.name;
    case 'MemberExpression':
      return node.computed ? textOf(node.property) : nameOf(node.property);
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition':
      return textOf(node.key) ?? (node.computed ? undefined : nameOf(node.key));
    default:
      return undefined;
  }
}

/** The entries of an argument that is written out in full, or left out. Undefined where they cannot be told. */
export function entriesOf(node: AnyNode | undefined): Map<string, AnyNode> | undefined {
  if (node === undefined) return new Map();
  if (node.type !== 'ObjectExpression') return undefined;
  const entries = new Map<string, AnyNode>();
  for (const property of node.properties) {
    const name = nameOf(property);
    if (name === undefined || property.type !== 'Property') return undefined;
    entries.set(name, property.value);
  }
  return entries;
}

/** Whether an object is spread anywhere within. TypeScript may then know only some of the result's names. */
export function hasSpread(root: AnyNode | undefined): boolean {
  let found = false;
  if (root === undefined) return found;
  walk(root, (node, ancestors) => {
    found ||= node.type === 'SpreadElement' && ancestors.at(-1)?.type === 'ObjectExpression';
  });
  return found;
}

/** Where a call's first argument could be inserted. */
export const argumentsStart = (code: string, call: CallExpression): number =>
  code.indexOf('(', call.callee.end) + 1;
