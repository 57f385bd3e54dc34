import type { CallExpression } from 'acorn';
import { BUILT_IN_COMPONENTS } from '../../http/create-views.js';
import { suggest } from '../../support/suggest.js';
import { BODY } from '../../views/sections.js';
import { type ComponentLogic, findComponents, logicOf } from '../../views/view-classes.js';
import { messageOf, type Place } from '../finding.js';
import type { Survey } from '../survey.js';
import { entriesOf } from '../syntax.js';
import type { ParsedTemplate } from './parsed-template.js';

/** What the classes of components say of their parameters and data. */
export class Components {
  readonly #survey: Survey;
  readonly #logic: Map<string, ComponentLogic> | undefined;

  constructor(survey: Survey) {
    const { code, library, findings } = survey;
    this.#survey = survey;
    try {
      this.#logic = findComponents(code.classes, (name) => library.store.has('components', name));
    } catch (error) {
      findings.add({}, messageOf(error));
    }
  }

  /** Checks the names in a call of `component`, and gives the template unless it is built in. */
  resolve(name: string, call: CallExpression, place: Place): ParsedTemplate | undefined {
    const { library, findings } = this.#survey;
    const isBuiltIn = Object.hasOwn(BUILT_IN_COMPONENTS, name) && !library.store.has('components', name);
    const template = isBuiltIn ? undefined : library.required('components', name, place);
    const logic = isBuiltIn ? logicOf(BUILT_IN_COMPONENTS[name]!.type) : this.#logic?.get(name);
    const [, parameters, fillers] = call.arguments;

    const given = entriesOf(parameters);
    if (given && logic?.parameters.size) {
      for (const key of [...given.keys()].filter((each) => !logic.parameters.has(each))) {
        const hint = suggest(key, logic.parameters.keys());
        findings.add(place, `The component "${name}" has no parameter "${key}".${hint}`);
      }
      for (const key of this.#required(logic).filter((each) => !given.has(each)))
        findings.add(
          place,
          `The component "${name}" needs "${key}". Write component('${name}', { ${key} }).`,
        );
    }
    const written = fillers?.type.includes('Function') ? [BODY] : [...(entriesOf(fillers)?.keys() ?? [])];
    for (const section of written.filter((each) => template?.sections?.has(each) === false)) {
      const hint = suggest(section, template!.sections!);
      findings.add(place, `${template!.file} never prints section('${section}').${hint}`);
    }
    return template;
  }

  /** The type that a caller's parameters must have. */
  expectedBy(name: string): string {
    const logic = this.#logic?.get(name);
    if (logic === undefined) return 'unknown';
    if (logic.parameters.size > 0) return `__check.Passable<${this.#fieldsOf(logic)}> & __check.Open`;
    return `__check.Owed<__check.Argument<${this.#survey.code.typeOf(logic.type)}>, typeof __data>`;
  }

  /** The type of what the template sees, where `given` is that of the caller's parameters. */
  seenBy(name: string, given: string): string {
    if (this.#logic === undefined) return '__check.Open';
    const logic = this.#logic.get(name);
    if (logic === undefined) return given;
    const added = `__check.Data<__check.Returned<${this.#survey.code.typeOf(logic.type)}, 'data'>>`;
    const isOpen = /\.\.\./.test(this.#survey.code.fileOf(logic.type)?.text ?? '');
    const seen = `__check.Merged<${logic.parameters.size > 0 ? this.#fieldsOf(logic) : given}, ${added}>`;
    return isOpen ? `__check.WithNames<${seen}, string>` : seen;
  }

  #fieldsOf({ type, parameters }: ComponentLogic): string {
    const names = [...parameters.keys()].map((name) => JSON.stringify(name));
    return `__check.Fields<${this.#survey.code.typeOf(type)}, ${names.join(' | ')}>`;
  }

  /** Unless it says, a parameter is required if it has no initial value, which `name!: Type` shows. */
  #required({ type, parameters }: ComponentLogic): string[] {
    const isDefinite = (name: string): boolean =>
      Reflect.get(this.#survey.code.find(type, name)?.node ?? {}, 'definite') === true;
    return [...parameters]
      .filter(([name, { required }]) => required ?? isDefinite(name))
      .map(([name]) => name);
  }
}
