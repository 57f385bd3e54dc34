import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import type { ActionName } from '../results/responder.js';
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

/** Makes a decorator that adds to the declarations of what it is put on. */
export function declare(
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
 * @example
 * ```ts
 * @Filter(Audit, { when: 'afterAction', with: { topic: 'links' } })
 * ```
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
 *
 * @example
 * ```ts
 * @Get() @SkipFilter(RequireLogin)
 * index() {}
 * ```
 */
export function SkipFilter(...types: FilterClass[]): ControllerDecorator {
  return declare('SkipFilter', ({ skippedFilters }, refuse) => {
    if (types.some((type) => typeof type !== 'function')) refuse(NOT_A_CLASS);
    skippedFilters.push(...(types.length === 0 ? (['all'] as const) : types));
  });
}

/**
 * Turns off the CSRF check, for a webhook or an API that does not rely on cookies.
 *
 * @example
 * ```ts
 * @Post('/webhooks/payments') @SkipCsrf()
 * receive() {}
 * ```
 */
export function SkipCsrf(): ControllerDecorator {
  return declare('SkipCsrf', (declarations) => void (declarations.skipsCsrf = true));
}

/**
 * Declares that an action does not use the session, which then is not fetched from the database.
 *
 * @example
 * ```ts
 * @Get() @SkipSession()
 * feed() {}
 * ```
 */
export function SkipSession(): ControllerDecorator {
  return declare('SkipSession', (declarations) => void (declarations.skipsSession = true));
}

/**
 * Passes over the rescues that an action or controller inherits, leaving its own and the application's.
 *
 * @example
 * ```ts
 * @Get() @SkipRescue()
 * status() {}
 * ```
 */
export function SkipRescue(): ControllerDecorator {
  return declare('SkipRescue', (declarations) => void (declarations.skipsRescues = true));
}

/**
 * Chooses layouts from layouts/, outermost first, or with `false` none. Without it, layouts/default.eta is used
 * if it exists.
 *
 * @example
 * ```ts
 * @Layout('default', 'admin')
 * ```
 */
export function Layout(name: string | false, ...inner: string[]): ControllerDecorator {
  return declare('Layout', (declarations, refuse) => {
    const isNone = name === false && inner.length === 0;
    if (!isNone && [name, ...inner].some((each) => typeof each !== 'string'))
      refuse('needs the name of a layout, or false for none.');
    if (declarations.layout !== undefined)
      refuse("is written twice. To nest layouts, write @Layout('outer', 'inner').");
    declarations.layout = name === false ? false : [name, ...inner];
  });
}

/**
 * Gives the templates of a controller, or of one action, helpers that others do not have.
 *
 * @example
 * ```ts
 * @Helper(ChartsHelper) // charts, in templates
 * ```
 */
export function Helper(...types: AbstractClass[]): ControllerDecorator {
  return declare('Helper', ({ helpers }, refuse) => {
    if (types.length === 0 || types.some((type) => typeof type !== 'function')) refuse(NOT_A_CLASS);
    helpers.push(...types);
  });
}

/**
 * Shows a view from rescues/ for errors of the given classes, or for any error if none is given.
 *
 * @example
 * ```ts
 * @Rescue('not-found', RecordNotFoundError)
 * ```
 */
export function Rescue(view: string, ...errors: AbstractClass<Error>[]): ControllerDecorator;
/**
 * Has a controller's method answer for the errors. It is called with the error and its `ErrorSummary`.
 *
 * @example
 * ```ts
 * @Rescue(ErrorsController, 'soldOut', StockError)
 * ```
 */
export function Rescue<C extends object>(
  controller: AbstractClass<C>,
  method: ActionName<C>,
  ...errors: AbstractClass<Error>[]
): ControllerDecorator;
export function Rescue(
  first: string | AbstractClass,
  ...rest: (string | AbstractClass<Error>)[]
): ControllerDecorator {
  return declare('Rescue', ({ rescues }, refuse) => {
    const [method] = rest;
    const isView = typeof first === 'string';
    if (!isView && typeof method !== 'string')
      refuse("needs the name of a view first, as in @Rescue('error').");
    const errors = (isView ? rest : rest.slice(1)) as AbstractClass[];
    if (first === undefined || errors.some((error) => typeof error !== 'function')) refuse(NOT_A_CLASS);
    const handler = isView ? first : { controller: first, method: method as string };
    rescues.unshift(...(errors.length === 0 ? [undefined] : errors).map((error) => ({ handler, error })));
  });
}
