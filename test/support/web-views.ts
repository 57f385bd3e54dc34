import { Controller, Get, TemplateError } from 'railkeep';
import { startApp, type AppOptions } from './web.js';

/** Boots an application whose `/pages` renders `template`, as views/pages/index.eta, with `data`. */
export async function startPage(template: string | Uint8Array, data: object = {}, options: AppOptions = {}) {
  class PagesController extends Controller {
    @Get()
    index() {
      return data;
    }
  }
  let failure: unknown;
  const app = await startApp({
    ...options,
    classes: [PagesController, ...(options.classes ?? [])],
    files: { 'views/pages/index.eta': template, ...options.files },
    aroundRequest: async (run) => {
      try {
        return await run();
      } catch (error) {
        failure = error;
        throw error;
      }
    },
  });

  /** The page, or a rejection with what its rendering threw. */
  async function render() {
    failure = undefined;
    const body = await app.visitor.read('/pages');
    if (failure !== undefined) throw failure;
    return body;
  }
  return { ...app, render };
}

export async function render(...page: Parameters<typeof startPage>) {
  return (await startPage(...page)).render();
}

/** The error with which a page fails. */
export async function failureOf(...page: Parameters<typeof startPage>) {
  const outcome = await render(...page).catch((error) => error);
  if (outcome instanceof TemplateError) return outcome;
  throw new Error(`Expected a TemplateError, but got: ${outcome}`);
}
