import type { AnyNode } from 'acorn';
import { labelOf, type ActionTarget } from '../../http/routing/route.js';
import type { Piece } from '../pieces.js';
import type { Survey } from '../survey.js';
import { hasSpread, walk } from '../syntax.js';
import type { Pages } from '../templates/pages.js';

/** Code that checks an action's own view against what the action returns, if it ever returns data. */
export function actionView(target: ActionTarget, { code, library, findings }: Survey, pages: Pages): Piece[] {
  const { controller, action, viewFolder, view } = target;
  const method = code.find(controller, action);
  if (method === undefined || onlyThrows(method.node)) return [];

  const hasView = library.store.has(viewFolder, view);
  const origin = { renders: true };
  const returned = `__check.Returned<${code.typeOf(controller)}, ${JSON.stringify(action)}>`;
  // This always fails, and the message says what kind of thing the action returns.
  const question: Piece = {
    text: `{ const kind: 0 = null as unknown as __check.KindOf<${returned}>; }\n`,
    onError({ message }) {
      if (message.startsWith(`Type '"result"'`)) origin.renders = false;
      if (hasView || !message.startsWith(`Type '"data"'`)) return;
      const missing = library.store.describeMissing(viewFolder, view);
      findings.add(method.place, `${labelOf(target)} renders its view. ${missing}`);
    },
  };
  if (!hasView) return [question];
  const caller = { label: labelOf(target), place: method.place, isOpen: hasSpread(method.node), origin };
  return [question, `(__data: __check.Data<${returned}>) => {`, ...pages.view(target, caller), '};\n'];
}

/** TypeScript says that such a method returns `void`, which would call for a view. */
function onlyThrows(method: AnyNode): boolean {
  if (method.type !== 'MethodDefinition') return false;
  let returns = false;
  walk(method, (node) => void (returns ||= node.type === 'ReturnStatement'));
  return !returns && method.value.body?.body.at(-1)?.type === 'ThrowStatement';
}
