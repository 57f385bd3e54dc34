import type { LayoutChoice } from '../../http/results/action-result.js';
import type { ActionTarget } from '../../http/routing/route.js';
import type { Piece } from '../pieces.js';
import type { Caller } from './caller.js';
import type { Inliner } from './inliner.js';
import type { Library } from './library.js';
import type { ParsedTemplate } from './parsed-template.js';

const MAIL_FOLDER = 'views/mail';
const MAIL_PARTS = ['', '.text'];

/** Writes whole pages as TypeScript: a view and its layouts, which see the variable `__data`. */
export class Pages {
  readonly #library: Library;
  readonly #inliner: Inliner;

  constructor(library: Library, inliner: Inliner) {
    this.#library = library;
    this.#inliner = inliner;
  }

  view(target: Pick<ActionTarget, 'viewFolder' | 'view' | 'layout' | 'helpers'>, caller: Caller): Piece[] {
    const { viewFolder, view, layout, helpers } = target;
    const template = this.#library.required(viewFolder, view, caller.place);
    const names = layout === undefined ? ['default'] : [layout || []].flat();
    const layouts = names.map((name) => this.#library.optional('layouts', name));
    return this.#inline([template, ...layouts], { ...caller, helpers });
  }

  /** Reports each layout that a call names and that does not exist. */
  requireLayouts(layout: LayoutChoice | undefined, { place }: Caller): void {
    for (const name of [layout || []].flat()) this.#library.required('layouts', name, place);
  }

  mail(name: string, layout: LayoutChoice | undefined, caller: Caller): Piece[] {
    const { store } = this.#library;
    const parts = MAIL_PARTS.filter((ending) => store.has(MAIL_FOLDER, name + ending));
    if (parts.length === 0) this.#library.required(MAIL_FOLDER, name, caller.place);
    if (typeof layout === 'string' && !store.has('layouts', `${layout}.text`))
      this.requireLayouts(layout, caller);
    const layouts = [layout ?? 'mail'].flat().filter((each) => each !== false);
    const templates = parts.flatMap((ending) => [
      this.#library.optional(MAIL_FOLDER, name + ending),
      ...layouts.map((each) => this.#library.optional('layouts', each + ending)),
    ]);
    return this.#inline(templates, caller);
  }

  #inline(templates: readonly (ParsedTemplate | undefined)[], caller: Caller): Piece[] {
    return templates.flatMap((template) => (template ? this.#inliner.inline(template, caller) : []));
  }
}
