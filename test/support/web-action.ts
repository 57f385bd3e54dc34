import { Controller, Get, Post } from 'railkeep';
import { startApp, type AppOptions } from './web.js';

type Action = (controller: Controller) => unknown;

/** Boots an application in which GET and POST `/act` run `action`. */
export function startAction(action: Action, options: AppOptions = {}) {
  class ActController extends Controller {
    @Get()
    @Post()
    index() {
      return action(this);
    }
  }
  return startApp({ ...options, classes: [ActController, ...(options.classes ?? [])] });
}

/** Like `startAction`, with `actions.name` at `/act?name`. One that gives nothing answers 204. */
export function startActions(actions: Record<string, Action>, options?: AppOptions) {
  return startAction(async (controller) => {
    const [name] = Object.keys(controller.request.query);
    return (await actions[name!]!(controller)) ?? controller.empty();
  }, options);
}
