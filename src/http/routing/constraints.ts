import { suggest } from '../../support/suggest.js';
import type { Constraint } from '../actions/declarations.js';
import { ControllerDefinitionError } from '../errors.js';

const NAMED = new Map([
  ['integer', /^\d+$/],
  ['uuid', /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i],
]);

/** For each parameter of a path, in order, the pattern that its whole value must match. */
export function compileConstraints(
  label: string,
  parameterNames: readonly string[],
  where: Readonly<Record<string, Constraint>> = {},
): (RegExp | undefined)[] {
  const stray = Object.keys(where).find((name) => !parameterNames.includes(name));
  if (stray !== undefined) {
    throw new ControllerDefinitionError(
      `${label} constrains "${stray}", which is not a parameter of its path.${suggest(stray, parameterNames)}`,
    );
  }
  return parameterNames.map((name) =>
    Object.hasOwn(where, name) ? toPattern(label, where[name]!) : undefined,
  );
}

function toPattern(label: string, constraint: Constraint): RegExp {
  // These flags would carry state from one request to the next, or let one line of a value match.
  if (constraint instanceof RegExp)
    return new RegExp(`^(?:${constraint.source})$`, constraint.flags.replace(/[gym]/g, ''));
  if (Array.isArray(constraint)) return new RegExp(`^(?:${constraint.map(literally).join('|')})$`);
  const named = NAMED.get(constraint as string);
  if (named !== undefined) return named;
  throw new ControllerDefinitionError(
    `${label} has a constraint that is not 'integer', 'uuid', a regular expression or a list of values.`,
  );
}

const literally = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
