import { isPlainObject, isThenable } from '../../support/objects.js';
import type { Awaitable } from '../../support/types.js';
import { andThen } from '../../support/and-then.js';
import { ForbiddenError, InvalidResultError } from '../errors.js';
import type { Exchange } from '../exchange.js';
import { ActionResult } from '../results/action-result.js';
import type { Answer } from '../results/answer.js';
import { prepareAnswer } from '../results/prepare-answer.js';
import { attach, type Attachment } from '../results/responder.js';
import { labelOf, type ActionTarget, type Route } from '../routing/route.js';
import { publishStep, stepChannel } from '../step-channel.js';
import type { FilterUse } from './declarations.js';
import { FilterContext, type FilterPhase } from './filter-context.js';

/** Runs before filters, binding, the action, after-action filters, the view and after-rendering filters. */
export function runAction(route: Route, exchange: Exchange): Awaitable<Answer> {
  const answer = (result: ActionResult): Awaitable<Answer> => prepareAnswer(result, route, exchange);

  /** Runs a phase's filters, and then `next` unless one of them stops the request. */
  const after = (
    phase: FilterPhase,
    result: ActionResult | undefined,
    next: () => Awaitable<Answer>,
    index = 0,
  ): Awaitable<Answer> => {
    const use = route.filters[phase][index];
    if (use === undefined) return next();
    const context = new FilterContext(phase, use.options, route.controller, route.action, result);
    if (stepChannel.hasSubscribers) publishStep({ kind: 'filter', name: use.type.name, phase });
    return andThen(perform(use, context, exchange), (stop) => {
      if (stop === undefined) return after(phase, result, next, index + 1);
      if (stepChannel.hasSubscribers) publishStep({ kind: 'stopped' });
      return answer(stop);
    });
  };

  const render = (result: ActionResult): Awaitable<Answer> =>
    andThen(answer(result), (rendered) => after('afterRendering', result, () => rendered));

  return after('beforeAction', undefined, () =>
    andThen(invoke(route, exchange), (result) => after('afterAction', result, () => render(result))),
  );
}

/** Gives the result with which the filter stops the request, if it does. */
function perform(
  use: FilterUse,
  context: FilterContext<object>,
  exchange: Exchange,
): Awaitable<ActionResult | undefined> {
  const attachment: Attachment = { context: exchange, scope: exchange.scope };
  attach(context, attachment);
  return andThen(exchange.scope.resolve(use.type).perform(context), (returned: unknown) => {
    if (returned instanceof ActionResult) return returned;
    // A guard that forgets `return` before its redirect must not let the action run.
    if (attachment.made !== undefined) return attachment.made;
    if (returned === false) throw new ForbiddenError();
    if (returned === undefined || returned === true) return undefined;
    throw new InvalidResultError(
      `${use.type.name}.perform returned ${describe(returned)}. Return nothing or true to go on, and a result or false to stop.`,
    );
  });
}

function invoke(route: Route, exchange: Exchange): Awaitable<ActionResult> {
  return callMethod(route, exchange, () => bind(route, exchange, []));
}

/** Calls a controller's method with the values that `read` gives, and gives its result. */
export function callMethod(
  target: ActionTarget,
  exchange: Exchange,
  read: () => Awaitable<unknown[]>,
): Awaitable<ActionResult> {
  const controller = exchange.scope.resolve(target.controller);
  const attachment: Attachment = { context: exchange, scope: exchange.scope };
  attach(controller, attachment);
  const method = Reflect.get(controller, target.action) as (...values: unknown[]) => unknown;
  const returned = andThen(read(), (values) => {
    if (stepChannel.hasSubscribers && 'verb' in target) publishStep({ kind: 'arguments', method, values });
    return method.apply(controller, values);
  });
  return andThen(returned, (value) => toResult(value, attachment.made, target));
}

/** Reads the arguments that `values` still lacks, one after another. */
function bind(route: Route, exchange: Exchange, values: unknown[]): Awaitable<unknown[]> {
  while (values.length < route.readers.length) {
    const value = route.readers[values.length]!(exchange);
    if (isThenable(value)) return value.then((settled) => bind(route, exchange, [...values, settled]));
    values.push(value);
  }
  return values;
}

export function toResult(
  returned: unknown,
  made: ActionResult | undefined,
  route: Parameters<typeof labelOf>[0],
): ActionResult {
  if (returned instanceof ActionResult) return returned;
  if (made !== undefined) {
    throw new InvalidResultError(
      `${labelOf(route)} made a result, such as this.redirect(...), and did not return it. Write "return" before it.`,
    );
  }
  if (returned === undefined || isPlainObject(returned))
    return new ActionResult(200, { kind: 'view', data: returned });
  throw new InvalidResultError(
    `${labelOf(route)} returned ${describe(returned)}. Return a plain object for the view, such as { links }, ` +
      'or a result, such as this.json(value) or this.text(text).',
  );
}

function describe(value: unknown): string {
  if (value === null) return 'null';
  return typeof value === 'object'
    ? `an instance of ${value.constructor?.name ?? 'Object'}`
    : `a ${typeof value}`;
}
