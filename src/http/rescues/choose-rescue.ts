import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { TemplateError } from '../../views/errors.js';
import type { RouteRescue } from '../routing/route.js';

/** Within the first level that has a rule for `error`, the rule with the nearest class. */
export function chooseRescue(
  levels: readonly (readonly RouteRescue[])[],
  error: unknown,
): RouteRescue | undefined {
  const candidates = nearestFirst(error);
  for (const rules of levels) {
    for (const type of candidates) {
      const rule = rules.find((each) => each.error === type);
      if (rule !== undefined) return rule;
    }
  }
  return undefined;
}

/** The classes that match `error`, ending with undefined, which stands for a rule that names none. */
function nearestFirst(error: unknown): (AbstractClass | undefined)[] {
  // An error is the same error when it is thrown from within a template.
  const errors = error instanceof TemplateError ? [error, error.cause] : [error];
  const classes = errors.flatMap((each) =>
    each instanceof Error ? lineageOf(each.constructor as AbstractClass) : [],
  );
  // The set keeps shared base classes at their first, and so farthest, place.
  return [...[...new Set(classes)].reverse(), undefined];
}
