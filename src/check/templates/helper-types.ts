import { formHelpers } from '../../forms/form-helpers.js';
import { REQUEST_HELPERS } from '../../http/helpers/request-helpers.js';
import type { ActionTarget } from '../../http/routing/route.js';
import { STANDARD_HELPERS } from '../../views/helpers/standard-helpers.js';
import { CORE_HELPERS } from '../../views/template-helper.js';
import { findHelpers } from '../../views/view-classes.js';
import type { Survey } from '../survey.js';

const BUILT_IN = [
  ...CORE_HELPERS,
  ...Object.keys({ ...STANDARD_HELPERS, ...REQUEST_HELPERS, ...formHelpers }),
  'absoluteUrl',
  'asset',
  'linkTo',
  'urlFor',
];

/** The type of each helper, as TypeScript. */
export class HelperTypes {
  readonly #survey: Survey;
  readonly #types = new Map<string, string>();
  readonly #replaced = new Set<string>();

  constructor(survey: Survey) {
    const { project, code, routing } = survey;
    const { auth } = project.config;
    this.#survey = survey;
    for (const name of auth ? [...BUILT_IN, 'hasRole'] : BUILT_IN)
      this.#types.set(name, `__check.Helper<'${name}'>`);
    // Never null here: whether a filter has let only users through cannot be told.
    if (auth) this.#types.set('currentUser', code.typeOf(auth.user));
    for (const [name, type] of findHelpers(code.classes, project.source))
      this.#replace(name, code.typeOf(type));
    for (const { helpers } of routing.targets)
      for (const name of helpers?.keys() ?? []) this.#replace(name, 'any');
  }

  /** Declares those of `names` that are helpers. `own` are the helpers of the page's controller. */
  declare(names: Iterable<string>, own: ActionTarget['helpers']): string {
    return [...names]
      .filter((name) => this.#types.has(name))
      .map((name) => {
        const type = own?.has(name) ? this.#survey.code.typeOf(own.get(name)) : this.#types.get(name);
        return `let ${name} = null as unknown as ${type};\n`;
      })
      .join('');
  }

  /** Whether the application has a helper of its own by that name. */
  isReplaced(name: string): boolean {
    return this.#replaced.has(name);
  }

  #replace(name: string, type: string): void {
    this.#types.set(name, type);
    this.#replaced.add(name);
  }
}
