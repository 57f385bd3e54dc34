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
  return andThen(runFilters('beforeAction', undefined, route, exchange), (stop) =>
    stop
      ? prepareAnswer(stop, route, exchange)
      : callMethod(
          route,
          exchange,
          () => bind(route, exchange, []),
          (result) => respond(result, route, exchange),
        ),
  );
}

function respond(result: ActionResult, route: Route, exchange: Exchange): Awaitable<Answer> {
  return andThen(runFilters('afterAction', result, route, exchange), (stop) => {
    const answer = prepareAnswer(stop ?? result, route, exchange);
    if (stop || route.filters.afterRendering.length === 0) return answer;
    return andThen(answer, (rendered) =>
      andThen(runFilters('afterRendering', result, route, exchange), (late) =>
        late ? prepareAnswer(late, route, exchange) : rendered,
      ),
    );
  });
}

/** Runs a phase's filters, until one of them stops the request with a result. */
function runFilters(
  phase: FilterPhase,
  result: ActionResult | undefined,
  route: Route,
  exchange: Exchange,
  index = 0,
): Awaitable<ActionResult | undefined> {
  const use = route.filters[phase][index];
  if (use === undefined) return undefined;
  if (stepChannel.hasSubscribers) publishStep({ kind: 'filter', name: use.type.name, phase });
  const context = new FilterContext(phase, use.options, route.controller, route.action, result);
  const attachment: Attachment = { context: exchange, scope: exchange.scope, made: undefined };
  attach(context, attachment);
  return andThen(exchange.scope.resolve(use.type).perform(context), (returned: unknown) => {
    const stop = verdictOf(returned, attachment.made, use);
    if (stop === undefined) return runFilters(phase, result, route, exchange, index + 1);
    if (stepChannel.hasSubscribers) publishStep({ kind: 'stopped' });
    return stop;
  });
}

/** Gives the result with which the filter stops the request, if it does. */
function verdictOf(
  returned: unknown,
  made: ActionResult | undefined,
  use: FilterUse,
): ActionResult | undefined {
  if (returned instanceof ActionResult) return returned;
  // A guard that forgets `return` before its redirect must not let the action run.
  if (made !== undefined) return made;
  if (returned === false) throw new ForbiddenError();
  if (returned === undefined || returned === true) return undefined;
  throw new InvalidResultError(
    `${use.type.name}.perform returned ${describe(returned)}. Return nothing or true to go on, and a result or false to stop.`,
  );
}

/** Calls a controller's method with the values that `read` gives, and hands its result to `answer`. */
export function callMethod(
  target: ActionTarget,
  exchange: Exchange,
  read: () => Awaitable<unknown[]>,
  answer: (result: ActionResult) => Awaitable<Answer>,
): Awaitable<Answer> {
  const controller = exchange.scope.resolve(target.controller);
  const attachment: Attachment = { context: exchange, scope: exchange.scope, made: undefined };
  attach(controller, attachment);
  const method = Reflect.get(controller, target.action) as (...values: unknown[]) => unknown;
  const returned = andThen(read(), (values) => {
    if (stepChannel.hasSubscribers && 'verb' in target) publishStep({ kind: 'arguments', method, values });
    return method.apply(controller, values);
  });
  return andThen(returned, (value) => answer(toResult(value, attachment.made, target)));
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
