import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import { declarationsAt, type Declarations, type FilterClass } from './declarations.js';
import { FILTER_PHASES, type ActionFilter, type FilterPhase } from './filter-context.js';

/** A decorator for a controller or for one of its actions. */
export type ControllerDecorator = ClassDecorator & MethodDecorator;

export interface FilterOptions<Options extends object = Record<string, unknown>> {
  /** `beforeAction` unless given. */
  readonly when?: FilterPhase | readonly FilterPhase[];
  /** Lower runs first; 0 unless given. Equals run as written, base class first. */
  readonly order?: number;
  /** What the filter gets as `context.options`. */
  readonly with?: Options;
}

type Refuse = (problem: string) => never;

function declare(
  decorator: string,
  add: (declarations: Declarations, refuse: Refuse) => void,
): ControllerDecorator {
  return (target: object, member?: string | symbol): void => {
    const place = typeof target === 'function' ? target.name : `${target.constructor.name}.${String(member)}`;
    add(declarationsAt(target, member), (problem) => {
      throw new ControllerDefinitionError(`@${decorator} on ${place} ${problem}`);
    });
  };
}

const NOT_A_CLASS =
  'was not given a class. If two files import each other, move the class to a file of its own.';

/**
 * Runs a filter around every action of a controller and its subclasses, or around one action.
 *
 * @example \@Filter(Audit, { when: 'afterAction', with: { topic: 'links' } })
 */
export function Filter<Options extends object>(
  type: AbstractClass<ActionFilter<Options>>,
  { when = 'beforeAction', order = 0, with: options }: FilterOptions<NoInfer<Options>> = {},
): ControllerDecorator {
  return declare('Filter', ({ filters }, refuse) => {
    if (typeof type !== 'function') refuse(NOT_A_CLASS);
    const phases = [when].flat();
    for (const phase of phases) {
      if (!FILTER_PHASES.includes(phase)) refuse(`has no phase "${phase}".${suggest(phase, FILTER_PHASES)}`);
    }
    // Decorators run from the bottom up.
    filters.unshift({ type, when: phases, order, options: options ?? {} });
  });
}

/**
 * Skips the named filters, or all if none is named; never the CSRF check. On a controller it skips those that
 * the controller inherits.
 */
export function SkipFilter(...types: FilterClass[]): ControllerDecorator {
  return declare('SkipFilter', ({ skippedFilters }, refuse) => {
    if (types.some((type) => typeof type !== 'function')) refuse(NOT_A_CLASS);
    skippedFilters.push(...(types.length === 0 ? (['all'] as const) : types));
  });
}

/** Turns off the CSRF check, for a webhook or an API that does not rely on cookies. */
export function SkipCsrf(): ControllerDecorator {
  return declare('SkipCsrf', (declarations) => void (declarations.skipsCsrf = true));
}

/** Chooses a layout from layouts/, or with `false` none. Without it, layouts/default.eta is used if it exists. */
export function Layout(name: string | false): ControllerDecorator {
  return declare('Layout', (declarations, refuse) => {
    if (typeof name !== 'string' && name !== false) refuse('needs the name of a layout, or false for none.');
    if (declarations.layout !== undefined) refuse('is written twice. Keep one.');
    declarations.layout = name;
  });
}

/**
 * Shows a view from rescues/ for errors of the given classes, or for any error if none is given.
 *
 * @example \@Rescue('not-found', RecordNotFoundError)
 */
export function Rescue(view: string, ...errors: AbstractClass<Error>[]): ControllerDecorator {
  return declare('Rescue', ({ rescues }, refuse) => {
    if (typeof view !== 'string') refuse("needs the name of a view first, as in @Rescue('error').");
    if (errors.some((error) => typeof error !== 'function')) refuse(NOT_A_CLASS);
    rescues.unshift(...(errors.length === 0 ? [undefined] : errors).map((error) => ({ view, error })));
  });
}
