import type { Scope } from '../container/scope.js';
import type { Lifetime } from '../container/service-token.js';
import { andThen } from '../support/and-then.js';
import type { AbstractClass, Awaitable } from '../support/types.js';
import type { Template } from './compiler/compile-template.js';
import { ComponentCache } from './component-cache.js';
import type { DiscoveredClass } from './discovered-class.js';
import { Frame } from './frame.js';
import type { BuiltIns, Page, PageContext, ViewSetup } from './page.js';
import { CORE_HELPERS } from './template-helper.js';
import { TemplateStore } from './template-store.js';
import { findComponents, findHelpers, logicOf, type ViewClasses } from './view-classes.js';
import type { ViewComponent } from './view-component.js';

/** A component that every application has, unless it has a template of the same name. */
export interface BuiltInComponent {
  readonly type: AbstractClass<ViewComponent<never>>;
  readonly source: string;
}

export interface ViewEngineOptions<Context> {
  /** The folders that hold views/ and the rest. The first that has a template gives it. */
  readonly roots: readonly string[];
  /** The folder of the TypeScript source, from the root. */
  readonly source: string;
  /** Compiles every template now, caches components, and does not check for variables that were never passed. */
  readonly production: boolean;
  readonly classes: readonly DiscoveredClass[];
  readonly builtIns: BuiltIns<Context>;
  readonly builtInComponents: Readonly<Record<string, BuiltInComponent>>;
  /** The names of the helpers that only some pages have. */
  readonly pageHelperNames: Iterable<string>;
}

/** What to render. */
export interface PageRequest {
  readonly view: Template;
  /** Outermost first. */
  readonly layouts: readonly Template[];
  readonly data: object | undefined;
  readonly helpers?: ViewClasses['helpers'] | undefined;
}

/** Renders an application's templates. */
export class ViewEngine<Context extends PageContext> {
  readonly templates: TemplateStore;
  readonly #setup: ViewSetup;
  readonly #builtIns: BuiltIns<Context>;

  constructor(options: ViewEngineOptions<Context>) {
    const { roots, source, production, classes, builtIns, pageHelperNames } = options;
    const helpers = findHelpers(classes, source);
    const helperNames = new Set([
      ...CORE_HELPERS,
      ...Object.keys(builtIns),
      ...helpers.keys(),
      ...pageHelperNames,
    ]);
    const checkVariables = !production;
    const templates = new TemplateStore(roots, !production, { helperNames, checkVariables });
    const components = findComponents(classes, (name) => templates.has('components', name));
    for (const [name, { type, source: text }] of Object.entries(options.builtInComponents)) {
      if (templates.has('components', name)) continue;
      templates.provide('components', name, text);
      components.set(name, logicOf(type));
    }
    this.templates = templates;
    this.#builtIns = builtIns;
    this.#setup = {
      templates,
      helpers,
      components,
      checkVariables,
      cache: production ? new ComponentCache() : undefined,
    };
  }

  /** The classes that rendering asks the container for, with the lifetime of each that declares none. */
  get services(): (readonly [AbstractClass, Lifetime])[] {
    const { helpers, components } = this.#setup;
    return [
      ...[...helpers.values()].map((type) => [type, 'perRequest'] as const),
      ...[...components.values()].map(({ type }) => [type, 'transient'] as const),
    ];
  }

  /** Renders the view, then each layout around it. Gives a promise only if a template had to wait. */
  render(request: PageRequest, context: Context, scope: Scope): Awaitable<string> {
    return this.renderAs('web', this.#builtIns, request, context, scope);
  }

  /** Like `render`, for another kind of page, such as a mail, which has only some of the built-in helpers. */
  renderAs<Other extends PageContext>(
    kind: string,
    builtIns: BuiltIns<Other>,
    request: PageRequest,
    context: Other,
    scope: Scope,
  ): Awaitable<string> {
    const { view, layouts, data, helpers } = request;
    const page: Page<Other> = { setup: this.#setup, kind, builtIns, helpers, context, scope };
    // The bag is read afresh for a layout, since the view may have added to it.
    const run = (template: Template): Awaitable<string> =>
      new Frame(page, template, { ...context.bag, ...data }).render();
    const wrap = (inner: Awaitable<string>, layout: Template): Awaitable<string> =>
      andThen(inner, (content) => {
        page.content = content;
        return run(layout);
      });
    return layouts.reduceRight(wrap, run(view));
  }
}
