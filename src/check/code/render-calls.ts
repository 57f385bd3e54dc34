import type { AnyNode, CallExpression } from 'acorn';
import { dirname, join } from 'node:path';
import { targetOf } from '../../http/routing/action-target.js';
import type { LayoutChoice } from '../../http/results/action-result.js';
import { labelOf } from '../../http/routing/route.js';
import { lineageOf } from '../../support/objects.js';
import { applyEdits, type Edit, type Piece, redirectCall } from '../pieces.js';
import { entriesOf, hasSpread, nameOf, textOf, walk } from '../syntax.js';
import type { Pages } from '../templates/pages.js';
import type { Survey } from '../survey.js';
import { specifierOf } from './app-code.js';
import type { SourceFile } from './source-file.js';

/**
 * A copy of a module in which each template that it renders stands at the call, where TypeScript knows the type
 * of its data. Undefined for a module that renders none.
 */
export function withTemplates(source: SourceFile, survey: Survey, pages: Pages): Piece[] | undefined {
  const mailers = [...source.text.matchAll(/(\w+)\s*:\s*Mailer\b/g)].map(([, name]) => name);
  const imports: Edit[] = [];
  const edits: Edit[] = [];

  walk(source.program, (node, ancestors) => {
    const from = /^(?:TS)?(?:Import|Export)/.test(node.type) && 'source' in node ? node.source : undefined;
    if (from && textOf(from)?.startsWith('.')) {
      const path = join(survey.project.root, dirname(source.file), textOf(from)!);
      imports.push({ start: from.start, end: from.end, pieces: [specifierOf(path)] });
    }
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const { object } = node.callee;
    const method = nameOf(node.callee) ?? '';
    if (method === 'urlFor' || method === 'absoluteUrl') survey.links.check(node, source.placeOf(node));
    if (textOf(node.arguments[0]) === undefined) return;

    if (object.type === 'ThisExpression' && (method === 'render' || method === 'renderPartial')) {
      const views = viewsAt(node, ancestors, source, survey, pages);
      if (views.length > 0) edits.push(...redirectCall(source.text, node, 'render', views));
    } else if (mailers.includes(nameOf(object)) && (method === 'send' || method === 'render')) {
      const [name, options] = node.arguments;
      const place = source.placeOf(node);
      const caller = { label: `${place.file}:${place.line}`, place, ...knowledgeOf(options, ancestors) };
      const mail = pages.mail(textOf(name)!, layoutIn(options, undefined), caller);
      edits.push(...redirectCall(source.text, node, 'mail', mail));
    }
  });
  return edits.length === 0 ? undefined : applyEdits(source.text, [...imports, ...edits]);
}

/** The page that `this.render` gives, for each controller that has the method. */
function viewsAt(
  call: CallExpression,
  ancestors: readonly AnyNode[],
  source: SourceFile,
  { code, routing }: Survey,
  pages: Pages,
): Piece[] {
  const owner = ancestors.findLast(({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression');
  const className = owner?.type === 'ClassDeclaration' ? owner.id?.name : undefined;
  const method = nameOf(ancestors.findLast(({ type }) => type.endsWith('Definition'))) ?? '';
  const [view, data, options] = call.arguments;

  return routing.controllers.flatMap((controller) => {
    const base = lineageOf(controller).find((each) => each.name === className);
    if (base === undefined || code.fileOf(base) !== source) return [];
    if (base.prototype[method] !== controller.prototype[method]) return [];
    const target = targetOf(controller, method);
    // A method that is no action takes the layout of the action that calls it.
    const isAction = routing.targets.some((each) => each.controller === controller && each.action === method);
    const isPartial = nameOf(call.callee) === 'renderPartial';
    const layout = isPartial ? false : layoutIn(options, isAction && target.layout);
    const caller = { label: labelOf(target), place: source.placeOf(call), ...knowledgeOf(data, ancestors) };
    pages.requireLayouts(layoutIn(options, false), caller);
    return pages.view({ ...target, view: textOf(view)!, layout }, caller);
  });
}

/** How much TypeScript can tell of some data. Of a type parameter, it can tell nothing. */
function knowledgeOf(
  data: AnyNode | undefined,
  ancestors: readonly AnyNode[],
): { isOpen: boolean; isUnknown: boolean } {
  const isUnknown = ancestors.some((each) => Reflect.get(each, 'typeParameters'));
  return { isOpen: hasSpread(data), isUnknown };
}

/** The `layout` among some options. One that is not written out is as none, since nothing can be said of it. */
function layoutIn(
  options: AnyNode | undefined,
  otherwise: LayoutChoice | undefined,
): LayoutChoice | undefined {
  const entries = entriesOf(options);
  if (entries === undefined) return false;
  const given = entries.get('layout');
  if (given === undefined) return otherwise;
  if (given.type === 'ArrayExpression') return given.elements.flatMap((each) => textOf(each) ?? []);
  return textOf(given) ?? false;
}
