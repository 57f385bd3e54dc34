import type { Scope } from '../container/scope.js';
import { getOrCreate } from '../support/objects.js';
import type { Awaitable } from '../support/types.js';
import type { ComponentCache } from './component-cache.js';
import type { HelperFactory } from './template-helper.js';
import type { TemplateStore } from './template-store.js';
import type { ViewClasses } from './view-classes.js';

/** What a page is rendered for, such as a request. */
export interface PageContext {
  /** Data that every template of the page sees. */
  readonly bag: Record<string, unknown>;
  readonly locale?: { readonly tag: string; readonly timeZone: string } | undefined;
  /** Whether `markup` holds something that no other visitor may be given. */
  holdsSecret?(markup: string): boolean;
}

export type BuiltIns<Context> = Readonly<Record<string, HelperFactory<Context>>>;

/** What is settled at boot and shared by all pages. */
export interface ViewSetup extends ViewClasses {
  readonly templates: TemplateStore;
  readonly checkVariables: boolean;
  /** Only production has one. */
  readonly cache: ComponentCache | undefined;
}

/** What the templates of one page share. */
export interface Page<Context extends PageContext> {
  readonly setup: ViewSetup;
  readonly builtIns: BuiltIns<Context>;
  /** The helpers of the page's controller. */
  readonly helpers: ViewClasses['helpers'] | undefined;
  readonly context: Context;
  readonly scope: Scope;
  /** Such as `mail`. Pages of different kinds share no cached component. */
  readonly kind: string;
  /** What the view printed, once the layout is running. */
  content?: string;
  blocks?: Map<string, Awaitable<string>[]> | undefined;
}

export function fillBlock<Context extends PageContext>(
  page: Page<Context>,
  name: string,
  markup: Awaitable<string>,
): void {
  getOrCreate((page.blocks ??= new Map()), name, (): Awaitable<string>[] => []).push(markup);
}

/** The parts, one after another: a promise only if one of them is. */
export function joined(parts: readonly Awaitable<string>[]): Awaitable<string> {
  if (parts.every((part) => typeof part === 'string')) return parts.join('');
  return Promise.all(parts.map(async (part) => part)).then((settled) => settled.join(''));
}
