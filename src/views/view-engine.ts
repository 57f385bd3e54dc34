import type { Scope } from '../container/scope.js';
import type { Lifetime } from '../container/service-token.js';
import type { AbstractClass, Awaitable } from '../support/types.js';
import { andThen } from '../support/and-then.js';
import type { Template } from './compiler/compile-template.js';
import type { DiscoveredClass } from './discovered-class.js';
import { Frame } from './frame.js';
import type { Page, PageContext, ViewSetup } from './page.js';
import { CORE_HELPERS, type HelperFactory } from './template-helper.js';
import { TemplateStore } from './template-store.js';
import { findComponents, findHelpers } from './view-classes.js';

export interface ViewEngineOptions<Context> {
  readonly root: string;
  /** The folder of the TypeScript source, from the root. */
  readonly source: string;
  /** Compiles every template now, and does not check for variables that were never passed. */
  readonly production: boolean;
  readonly classes: readonly DiscoveredClass[];
  readonly builtIns: Readonly<Record<string, HelperFactory<Context>>>;
}

/** What to render. */
export interface PageRequest {
  readonly view: Template;
  readonly layout: Template | undefined;
  readonly data: object | undefined;
}

/** Renders an application's templates. */
export class ViewEngine<Context extends PageContext> {
  readonly templates: TemplateStore;
  readonly #setup: ViewSetup<Context>;

  constructor({ root, source, production, classes, builtIns }: ViewEngineOptions<Context>) {
    const helpers = findHelpers(classes, source);
    const helperNames = new Set([...CORE_HELPERS, ...Object.keys(builtIns), ...helpers.keys()]);
    const checkVariables = !production;
    const templates = new TemplateStore(root, !production, { helperNames, checkVariables });
    const components = findComponents(classes, (name) => templates.has('components', name));
    this.templates = templates;
    this.#setup = { templates, helpers, components, builtIns, checkVariables };
  }

  /** The classes that rendering asks the container for, with the lifetime of each that declares none. */
  get services(): (readonly [AbstractClass, Lifetime])[] {
    const { helpers, components } = this.#setup;
    return [
      ...[...helpers.values()].map((type) => [type, 'perRequest'] as const),
      ...[...components.values()].map((type) => [type, 'transient'] as const),
    ];
  }

  /** Renders the view, then the layout around it. Gives a promise only if a template had to wait. */
  render({ view, layout, data }: PageRequest, context: Context, scope: Scope): Awaitable<string> {
    const page: Page<Context> = { setup: this.#setup, context, scope };
    // The bag is read afresh for the layout, since the view may have added to it.
    const run = (template: Template): Awaitable<string> =>
      new Frame(page, template, { ...context.bag, ...data }).render();

    return andThen(run(view), (content) => {
      page.content = content;
      return layout === undefined ? content : run(layout);
    });
  }
}
