import type { Scope } from '../container/scope.js';
import type { Awaitable } from '../support/types.js';
import type { HelperFactory } from './template-helper.js';
import type { TemplateStore } from './template-store.js';
import type { ViewClasses } from './view-classes.js';

/** What a page is rendered for, such as a request. */
export interface PageContext {
  /** Data that every template of the page sees. */
  readonly bag: Record<string, unknown>;
}

/** What is settled at boot and shared by all pages. */
export interface ViewSetup<Context> extends ViewClasses {
  readonly templates: TemplateStore;
  readonly builtIns: Readonly<Record<string, HelperFactory<Context>>>;
  readonly checkVariables: boolean;
}

/** What the templates of one page share. */
export interface Page<Context extends PageContext> {
  readonly setup: ViewSetup<Context>;
  readonly context: Context;
  readonly scope: Scope;
  /** What the view printed, once the layout is running. */
  content?: string;
  blocks?: Map<string, Awaitable<string>[]>;
}
