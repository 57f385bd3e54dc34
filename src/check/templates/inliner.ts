import type { CallExpression } from 'acorn';
import { posix } from 'node:path';
import { parseSync } from 'oxc-parser';
import { FieldHelper } from '../../forms/helper/field-helper.js';
import type { ActionTarget } from '../../http/routing/route.js';
import { camelCase } from '../../support/naming.js';
import type { Place } from '../finding.js';
import { applyEdits, type Edit, insertion, type Piece, redirectCall } from '../pieces.js';
import type { Survey } from '../survey.js';
import { entriesOf, hasSpread, nameOf, textOf } from '../syntax.js';
import { bagNames } from './bag-names.js';
import { Components } from './components.js';
import { HelperTypes } from './helper-types.js';
import type { ParsedTemplate } from './parsed-template.js';
import { isMismatch, type Run, Verdicts } from './verdicts.js';

/** What renders a template. */
export interface Caller {
  /** Such as `PostsController.show`. Undefined where a template is checked by itself. */
  readonly label: string | undefined;
  readonly place: Place;
  /** Whether the data may have more names than its type shows. */
  readonly isOpen?: boolean;
  /** Whether the data's type is of no use. */
  readonly isUnknown?: boolean;
  readonly isConditional?: boolean;
  readonly origin?: Run['origin'];
  readonly helpers?: ActionTarget['helpers'];
  /** The templates that include it. */
  readonly above?: readonly ParsedTemplate[];
}

// Bounds the generated code, which has a copy of a partial for each way of reaching it.
const DEEPEST = 6;
const ALWAYS = { renders: true };

/** Writes a template as TypeScript, with each partial and component standing at its call. */
export class Inliner {
  readonly verdicts = new Verdicts();
  readonly #survey: Survey;
  readonly #helpers: HelperTypes;
  readonly #components: Components;
  readonly #bag: ReadonlySet<string> | undefined;

  constructor(survey: Survey) {
    this.#survey = survey;
    this.#helpers = new HelperTypes(survey);
    this.#components = new Components(survey);
    this.#bag = bagNames(survey);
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
      ...this.#declareData(template, caller, caller.isUnknown ? '__check.Open' : data),
      `${helpers}{\n`,
      ...body,
      '}});\n',
    ];
  }

  #declareData(template: ParsedTemplate, caller: Caller, data: string): Piece[] {
    const names = [...(this.#bag ?? []), ...template.optionalNames].map((name) => JSON.stringify(name));
    if (caller.isOpen || this.#bag === undefined) names.push('string');
    const given = `const __given = null as unknown as __check.WithNames<${data}, ${names.join(' | ') || 'never'}>;\n`;
    if (template.parameters.length === 0) return [given, 'const __it = __given, it = __it;\n'];

    const members = template.parameters.map(({ name, type, isOptional, offset }): Piece => {
      const report = (message: string): void => this.#survey.findings.add(template.placeOf(offset), message);
      // One syntax error would keep TypeScript from checking anything.
      const isType = parseSync('type.ts', `type T = { it: ${type} };`).errors.length === 0;
      if (!isType) report(`The type of @param ${name} is not valid TypeScript.`);
      const text = `${name}${isOptional ? '?' : ''}: ${isType ? type : 'any'};\n`;
      return caller.label === undefined ? { text, onError: (error) => report(error.message) } : text;
    });
    return [
      given,
      `${this.#classNamesIn(template)}type __Declared = {\n`,
      ...members,
      '};\n',
      ...this.#accept('__check.Owed<__Declared, typeof __given>', '__given', template, caller),
      'const __it = null as unknown as __check.Merged<typeof __given, __Declared>, it = __it;\n',
    ];
  }

  /** Lets a declaration name the application's classes without importing them. */
  #classNamesIn({ parameters }: ParsedTemplate): string {
    const { code } = this.#survey;
    const words = new Set(parameters.flatMap(({ type }) => type.match(/[\w$]+/g) ?? []));
    const named = new Map(code.classes.map(({ type }) => [type.name, type]));
    return [...words]
      .filter((word) => named.has(word))
      .map((word) => `type ${word} = ${code.typeOf(named.get(word))};\n`)
      .join('');
  }

  /** Blames the caller if the variable `given` is not of the type `expected`. */
  #accept(expected: string, given: string, template: ParsedTemplate, caller: Caller): Piece[] {
    const onError = ({ message }: { message: string }): void => {
      if (caller.label === undefined || caller.origin?.renders === false || !isMismatch(message)) return;
      const missing = /Property '(.*?)' is missing|missing the following properties from .*': (.*)/.exec(
        message,
      );
      const property = /Types of property '(.*?)'.*\n\s*(.*)/.exec(message);
      let problem = `is not given what it declares. ${message}`;
      if (property) problem = `is given the wrong "${property[1]}". ${property[2]}`;
      else if (missing) problem = `needs "${missing[1] ?? missing[2]}".`;
      this.#survey.findings.add(caller.place, `${template.file} ${problem}`);
    };
    return [`__calls.accept<${expected}>(`, { text: given, onError }, ');\n'];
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
      isConditional: run.isConditional || template.isConditional(call.start),
      above: [...(caller.above ?? []), template],
    };
    if (isComponent) {
      const accepted = this.#accept(this.#components.expectedBy(name), '__data', included, inner);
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
