import { parseSync } from 'oxc-parser';
import type { Piece } from '../pieces.js';
import type { Survey } from '../survey.js';
import { bagNames } from './bag-names.js';
import type { Caller } from './caller.js';
import type { ParsedTemplate } from './parsed-template.js';
import { isMismatch } from './verdicts.js';

/** Writes what a template sees, and holds its callers to what it declares. */
export class TemplateData {
  readonly #survey: Survey;
  readonly #bag: ReadonlySet<string> | undefined;

  constructor(survey: Survey) {
    this.#survey = survey;
    this.#bag = bagNames(survey);
  }

  /** Declares `it`, from the type of the data that is given. */
  declare(template: ParsedTemplate, caller: Caller, data: string): Piece[] {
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
      ...this.accept('__check.Owed<__Declared, typeof __given>', '__given', template, caller),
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
  accept(expected: string, given: string, template: ParsedTemplate, caller: Caller): Piece[] {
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
}
