import { type ActionFilter, FilterContext, type FilterPhase } from '../http/actions/filter-context.js';
import { toResult } from '../http/actions/run-action.js';
import { Controller } from '../http/controller.js';
import { type ActionAddress, ActionResult } from '../http/results/action-result.js';
import { type ActionName, attach } from '../http/results/responder.js';
import { kebabCase } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import { type LoneRequest, loneRequest, type Traces } from './lone-request.js';

/** What an action or filter answered. Nothing was rendered or sent. */
export interface CallResult extends Traces {
  readonly status: number;
  /** The view that would be rendered, and its data. */
  readonly view?: string;
  // oxlint-disable-next-line typescript/no-explicit-any -- so that a test needs no cast
  readonly data?: any;
  /** A path, or `{ controller, action, parameters }`. */
  readonly redirect?: string | ActionAddress;
  readonly json?: unknown;
  /** The text, bytes or stream that would be sent. */
  readonly body?: unknown;
}

/** Options of `callFilter`: the request, and the filter's context. */
export interface FilterCall<Options> extends LoneRequest {
  readonly when?: FilterPhase;
  readonly options?: Options;
  readonly controller?: AbstractClass;
  readonly action?: string;
}

type ArgumentsOf<Method> = Method extends (...values: infer Values) => unknown ? Values : never;

/**
 * Calls one action with these arguments: no routing, filters, binding, rendering or application.
 *
 * @example const { redirect } = await callAction(new PostsController(mailer), 'destroy', [post]);
 */
export async function callAction<C extends Controller, Action extends ActionName<C>>(
  controller: C,
  action: Action,
  values: ArgumentsOf<C[Action]>,
  request: LoneRequest = {},
): Promise<CallResult> {
  const { attachment, traces } = loneRequest(request);
  attach(controller, attachment);
  const returned: unknown = await Reflect.apply(controller[action] as Function, controller, values);
  const target = { controller: controller.constructor as AbstractClass, action };
  return { ...traces, ...describe(toResult(returned, attachment.made, target), action) };
}

/**
 * Runs one filter. `passed` says whether the request would go on; if not, the rest says how it was answered.
 *
 * @example const { passed } = await callFilter(new RequireAdmin(), { session: { userId: 1 } });
 */
export async function callFilter<Options extends object>(
  filter: ActionFilter<Options>,
  call: FilterCall<Options> = {},
): Promise<CallResult & { readonly passed: boolean }> {
  const { when = 'beforeAction', options = {} as Options, controller = Controller, action = 'index' } = call;
  const { attachment, traces } = loneRequest(call);
  const context = new FilterContext(when, options, controller, action, undefined);
  attach(context, attachment);
  const returned = await filter.perform(context);
  const stop = returned instanceof ActionResult ? returned : attachment.made;
  if (stop !== undefined) return { ...traces, ...describe(stop, action), passed: false };
  return returned === false
    ? { ...traces, status: 403, passed: false }
    : { ...traces, status: 200, passed: true };
}

function describe({ status, outcome }: ActionResult, action: string): Omit<CallResult, keyof Traces> {
  switch (outcome.kind) {
    case 'view':
      return { status, view: outcome.view ?? kebabCase(action), data: outcome.data ?? {} };
    case 'redirect':
      return { status, redirect: outcome.to };
    case 'json':
      return { status, json: outcome.value };
    case 'content':
      return { status, body: outcome.body };
    default:
      return { status };
  }
}
