import type { CallExpression } from 'acorn';
import type { ActionTarget, Route } from '../http/routing/route.js';
import { kebabCase } from '../support/naming.js';
import { suggest } from '../support/suggest.js';
import type { Findings, Place } from './finding.js';
import type { Routing } from './routing.js';
import { entriesOf, textOf } from './syntax.js';

const namesOf = ({ controllerName, action }: ActionTarget): string[] =>
  [action, kebabCase(action)].map((each) => `${controllerName}.${each}`);

/** Checks calls of `urlFor` and `absoluteUrl` that name an action. */
export class Links {
  readonly #routes: readonly Route[];
  readonly #names: ReadonlySet<string>;
  readonly #findings: Findings;

  constructor({ routes, refused }: Routing, findings: Findings) {
    this.#routes = routes;
    this.#names = new Set([...routes, ...refused].flatMap(namesOf));
    this.#findings = findings;
  }

  check({ arguments: [target, values] }: CallExpression, place: Place): void {
    const name = textOf(target);
    if (name === undefined || name.startsWith('/')) return;
    if (!this.#names.has(name)) {
      return this.#findings.add(place, `No action is called "${name}".${suggest(name, this.#names)}`);
    }
    const given = entriesOf(values);
    if (given === undefined) return;
    const lacking = (route: Route): string[] => route.parameterNames.filter((each) => !given.has(each));
    const [nearest] = this.#routes
      .filter((route) => namesOf(route).includes(name))
      .sort((a, b) => lacking(a).length - lacking(b).length);
    if (nearest === undefined || lacking(nearest).length === 0) return;
    const fix = `Pass a value for: ${lacking(nearest).join(', ')}.`;
    this.#findings.add(place, `The URL of ${name} is ${nearest.path}. ${fix}`);
  }
}
