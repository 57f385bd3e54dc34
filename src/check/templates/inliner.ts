import type { CallExpression } from 'acorn';
import { posix } from 'node:path';
import { FieldHelper } from '../../forms/helper/field-helper.js';
import { camelCase } from '../../support/naming.js';
import { applyEdits, type Edit, insertion, type Piece, redirectCall } from '../pieces.js';
import type { Survey } from '../survey.js';
import { entriesOf, hasSpread, nameOf, textOf } from '../syntax.js';
import type { Caller } from './caller.js';
import { Components } from './components.js';
import { HelperTypes } from './helper-types.js';
import type { ParsedTemplate } from './parsed-template.js';
import { TemplateData } from './template-data.js';
import { type Run, Verdicts } from './verdicts.js';

// Bounds the generated code, which has a copy of a partial for each way of reaching it.
const DEEPEST = 6;
const ALWAYS = { renders: true };

/** Writes a template as TypeScript, with each partial and component standing at its call. */
export class Inliner {
  readonly verdicts = new Verdicts();
  readonly #survey: Survey;
  readonly #helpers: HelperTypes;
  readonly #components: Components;
  readonly #data: TemplateData;

  constructor(survey: Survey) {
    this.#survey = survey;
    this.#helpers = new HelperTypes(survey);
    this.#components = new Components(survey);
    this.#data = new TemplateData(survey);
  }

  /** A template with no caller, for what is wrong whatever the data. */
  alone(template: ParsedTemplate): Piece[] {
    const component = /^components\/(.*)\.eta$/.exec(template.file)?.[1];
    const data = component ? this.#components.seenBy(component, '__check.Open') : '__check.Open';
    return this.inline(template, { label: undefined, place: {}, isOpen: true }, data);
  }

  /** A statement that checks a template against data of the type `data`. */
  inline(template: ParsedTemplate, caller: Caller, data = 'typeof __data'): Piece[] {
    const { label, above = [], isConditional = false, origin = ALWAYS } = caller;
    const run = { template, caller: label, isConditional, origin };
    // Registered even if it goes no further: a caller that is not looked at may be the one that a branch is for.
    this.verdicts.begin(run);
    if (above.includes(template) || above.length > DEEPEST) return [];

    const edits = [
      ...template.objects.flatMap(({ start, end }) => [insertion(start, '('), insertion(end, ' as any)')]),
      ...template.calls.flatMap((call) => this.#editsFor(call, run, caller)),
    ];
    const body = applyEdits(template.code, edits, (text, start) =>
      this.#watch(run, text, (at) => start + at),
    );
    const helpers = this.#helpers.declare(template.names, caller.helpers);
    return [
      ';(async () => {\n',
      ...this.#data.declare(template, caller, caller.isUnknown ? '__check.Open' : data),
      `${helpers}{\n`,
      ...body,
      '}});\n',
    ];
  }

  /** Text whose errors are the template's. `locate` gives the place in its code. */
  #watch(run: Run, text: string, locate: (offset: number) => number): Piece {
    return {
      text,
      onError: (diagnostic, at) =>
        this.verdicts.object(run, locate(at), diagnostic, /(?<![\w$.])(?:__)?it\.$/.test(text.slice(0, at))),
    };
  }

  #editsFor(call: CallExpression, run: Run, caller: Caller): Edit[] {
    const { template } = run;
    const { callee } = call;
    const root = callee.type === 'MemberExpression' ? callee.object : callee;
    // In JavaScript, a function of the template's own takes any arguments.
    if (callee.type === 'Identifier' && template.locals.has(callee.name))
      return [insertion(callee.start, '__calls.untyped('), insertion(callee.end, ')')];
    const name = textOf(call.arguments[0]);
    if (name === undefined || root.type !== 'Identifier') return [];
    if (template.locals.has(root.name) || this.#helpers.isReplaced(root.name)) return [];
    if (root !== callee) return root.name === 'form' ? this.#formPath(call, name, run) : [];

    const place = template.placeOf(call.start);
    if (root.name === 'urlFor' || root.name === 'absoluteUrl') this.#survey.links.check(call, place);
    if (!['partial', 'partialEach', 'component'].includes(root.name)) return [];
    const isComponent = root.name === 'component';
    const included = isComponent
      ? this.#components.resolve(name, call, place)
      : this.#survey.library.required(template.folder, name, place);
    if (isComponent && name === 'grid' && included === undefined)
      return [{ start: callee.start, end: callee.end, pieces: ['__calls.grid'] }];
    // Where there are real callers, they tell more of what it includes.
    if (included === undefined || (caller.label === undefined && this.verdicts.hasCallers(template)))
      return [];

    const parameters = call.arguments[root.name === 'partialEach' ? 2 : 1];
    const inner: Caller = {
      ...caller,
      label: isComponent ? `${place.file}:${place.line}` : (caller.label ?? template.file),
      place,
      isOpen: hasSpread(parameters),
      isUnknown: false,
      isConditional: run.isConditional || root.name === 'partialEach' || template.isConditional(call.start),
      above: [...(caller.above ?? []), template],
    };
    if (isComponent) {
      const accepted = this.#data.accept(this.#components.expectedBy(name), '__data', included, inner);
      const body = this.inline(included, inner, this.#components.seenBy(name, 'typeof __data'));
      return redirectCall(template.code, call, 'component', [...accepted, ...body]);
    }
    if (root.name === 'partial')
      return redirectCall(template.code, call, 'partial', this.inline(included, inner), '__it');
    const as = itemName(name, call);
    const body = this.inline(included, { ...inner, isUnknown: as === undefined });
    return redirectCall(template.code, call, 'partialEach', body, '__it', JSON.stringify(as ?? ''));
  }

  /** Has `form.field('post.title')` read `it.post.title`, as far as the first list. */
  #formPath(call: CallExpression, path: string, run: Run): Edit[] {
    const method = nameOf(call.callee) ?? '';
    const [first, ...rest] = /^[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*(?=$|[.[])/i.exec(path)?.[0].split('.') ?? [];
    const takesPath = Object.hasOwn(FieldHelper.prototype, method) && rest.length > 0;
    if (first === undefined || !(takesPath || method === 'errors')) return [];
    const read = rest.reduce((holder, step) => `__calls.into(${holder}).${step}`, `__it.${first}`);
    const { start, end } = call.arguments[0]!;
    return [
      insertion(
        start,
        this.#watch(run, `(${read}, `, () => start),
      ),
      insertion(end, ')'),
    ];
  }
}

/** What `partialEach` calls each item, where that can be told. */
function itemName(partial: string, call: CallExpression): string | undefined {
  const parameters = entriesOf(call.arguments[2]);
  if (parameters === undefined) return undefined;
  return parameters.has('as') ? textOf(parameters.get('as')) : camelCase(posix.basename(partial));
}
