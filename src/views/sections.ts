import { andThen } from '../support/and-then.js';
import { InvalidArgumentError } from '../support/errors.js';
import { isPlainObject, isThenable } from '../support/objects.js';
import { toMarkup } from '../support/safe-html.js';
import { suggest } from '../support/suggest.js';
import type { Awaitable } from '../support/types.js';
import type { Template } from './compiler/compile-template.js';
import { ComponentError } from './errors.js';
import { Capture } from './output.js';

/** The parts of a template that its caller wrote, by name. */
export type Sections = ReadonlyMap<string, (variables: object) => Awaitable<string>>;

/** The section that a lone function stands for. */
export const BODY = 'body';

/** The markup of a block or section: a function that was written in the call, or a value. */
export function renderFiller(filler: unknown, variables?: object): Awaitable<string> {
  // A function that is written in the call has been compiled into a capture.
  if (typeof filler === 'function') {
    throw new InvalidArgumentError(
      "Write a block's or section's function in the call, as in block('head', () => { ... }).",
    );
  }
  return filler instanceof Capture ? filler.render(variables) : andThen(filler, toMarkup);
}

/** Reads the last argument of `component`. A section's error goes to `fail`, since it is the caller's. */
export function toSections(
  given: unknown,
  template: Template,
  fail: (error: unknown) => never,
): Sections | undefined {
  if (given === undefined) return undefined;
  const entries = Object.entries(isPlainObject(given) ? given : { [BODY]: given });
  const known = template.sections;
  const stray = known && entries.find(([name]) => !known.has(name))?.[0];
  if (stray !== undefined) {
    throw new ComponentError(`${template.file} never prints section('${stray}').${suggest(stray, known!)}`);
  }
  const guarded = (filler: unknown) => (variables: object) => {
    try {
      const markup = renderFiller(filler, variables);
      return isThenable(markup) ? markup.then(undefined, fail) : markup;
    } catch (error) {
      return fail(error);
    }
  };
  return new Map(
    entries
      .filter(([, filler]) => filler !== undefined && filler !== null)
      .map(([name, filler]) => [name, guarded(filler)]),
  );
}
