import type { ParameterSite } from '../../http/actions/declarations.js';
import { BadRequestError, ControllerDefinitionError } from '../../http/errors.js';
import type { RequestContext } from '../../http/request-context.js';
import { isRecordClass } from '../../record/mapping/declarations.js';
import type { Mapping } from '../../record/mapping/mapping.js';
import { checkInclude } from '../../record/query/includes.js';
import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { Input } from './input.js';
import type { Plan } from './plan.js';
import { type BindSource, inputAt, readInput, stepsOf } from './read-input.js';

const SOURCES: readonly BindSource[] = ['form', 'query', 'route'];

/** The checks at boot that the binding decorators share. */
export class Parameter {
  readonly site: ParameterSite;
  readonly #decorator: string;

  constructor(decorator: string, site: ParameterSite, options: object, known: readonly string[]) {
    this.site = site;
    this.#decorator = decorator;
    // A misspelt "scope" would leave every record open.
    for (const name of Object.keys(options).filter((each) => !known.includes(each)))
      this.fail(`there is no option "${name}".${suggest(name, known)}`);
  }

  readonly fail = (problem: string, cause?: unknown): never => {
    throw new ControllerDefinitionError(`${this.#decorator} on ${this.site.label}: ${problem}`, { cause });
  };

  /** The class to make: the one given, or else the parameter's own. */
  classOf(given: AbstractClass | undefined): AbstractClass {
    const type = given ?? this.site.type;
    if (typeof type === 'function' && type !== Object && type !== Array) return type as AbstractClass;
    return this.fail('the class cannot be told from the parameter. Name it, as in { type: Link }.');
  }

  recordClassOf(given: AbstractClass | undefined): AbstractClass {
    const type = this.classOf(given);
    return isRecordClass(type) ? type : this.fail(`${type.name} is not a record. Put @ActiveRecord() on it.`);
  }

  checkIncludes(mapping: Mapping, paths: readonly string[]): void {
    try {
      for (const path of paths) checkInclude([mapping], path);
    } catch (error) {
      this.fail((error as Error).message, error);
    }
  }

  /** Gives the function that reads what a request holds under `prefix`. */
  inputReader(
    prefix: string,
    from: BindSource | readonly BindSource[] | undefined,
    plan: Plan,
  ): (context: RequestContext) => Input {
    const sources = from === undefined ? SOURCES.slice(0, 2) : [from].flat();
    for (const source of sources.filter((each) => !SOURCES.includes(each)))
      this.fail(`"from" cannot be "${source}".${suggest(source, SOURCES)}`);
    const path = stepsOf(prefix);
    return ({ request }) => {
      const all = readInput(request, sources, path);
      const input = inputAt(all, path);
      const isMisplaced = input
        ? input.json && (input.texts.length > 0 || Array.isArray(input.json.value))
        : all.json && [...plan.entries.keys()].some((name) => all.child(name)?.values.length);
      if (isMisplaced) throw new BadRequestError(`Send the fields in an object named "${prefix}".`);
      return input ?? new Input();
    };
  }
}
