import type { AnyNode } from 'acorn';
import type { Survey } from '../survey.js';
import { entriesOf, nameOf, walk } from '../syntax.js';

/** The names that anything puts in a bag, which any template may then read. Undefined where they cannot be told. */
export function bagNames({ project, code, library, routing }: Survey): Set<string> | undefined {
  // A package's filters are out of sight.
  let areKnown = !project.config.packages?.some(({ classes }) => classes?.length);
  const names = new Set(routing.hasRescueMethods ? ['error'] : []);

  for (const { program } of [...code.files, ...library.own]) {
    walk(program, (node, ancestors) => {
      if (!isBag(node, ancestors.at(-1))) return;
      const used = namesUsed(node, ancestors.at(-1)!);
      for (const name of used ?? []) names.add(name);
      areKnown &&= used !== undefined;
    });
  }
  return areKnown ? names : undefined;
}

function isBag(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (nameOf(node) !== 'bag') return false;
  if (node.type === 'MemberExpression') return true;
  if (node.type !== 'Identifier' || parent?.type === 'Property') return false;
  return parent?.type !== 'MemberExpression' || parent.object === node;
}

function namesUsed(bag: AnyNode, parent: AnyNode): string[] | undefined {
  if (parent.type === 'MemberExpression' && parent.object === bag) {
    const name = nameOf(parent);
    return name === undefined ? undefined : [name];
  }
  const isAssign = parent.type === 'CallExpression' && nameOf(parent.callee) === 'assign';
  const entries = isAssign && parent.arguments.length === 2 ? entriesOf(parent.arguments[1]) : undefined;
  return entries && [...entries.keys()];
}
