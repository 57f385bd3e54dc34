import { InvalidArgumentError } from '../support/errors.js';
import { getOrCreate, isPlainObject, isThenable } from '../support/objects.js';
import { raw, toMarkup, type SafeHtml } from '../support/safe-html.js';
import type { Awaitable } from '../support/types.js';
import { andThen } from '../support/and-then.js';
import { checkedData } from './checked-data.js';
import type { HelperSource, Template } from './compiler/compile-template.js';
import { TemplateError, type TemplateLocation } from './errors.js';
import { excerptOf } from './excerpt.js';
import { explain } from './explain.js';
import { Capture, Output } from './output.js';
import type { Page, PageContext } from './page.js';

type Data = Record<string, unknown>;

const DEEPEST = 100;

/** A place that includes a template, and the places that led there. */
interface Includer extends TemplateLocation {
  readonly above: Includer | undefined;
  readonly depth: number;
}

/** One run of one template. */
export class Frame<Context extends PageContext> implements HelperSource {
  readonly #page: Page<Context>;
  readonly #template: Template;
  readonly #data: Data;
  readonly #includer: Includer | undefined;
  readonly #output = new Output();

  constructor(page: Page<Context>, template: Template, data: Data, includer?: Includer) {
    this.#page = page;
    this.#template = template;
    this.#data = data;
    this.#includer = includer;
  }

  render(): Awaitable<string> {
    const it = this.#page.setup.checkVariables ? checkedData(this.#data) : this.#data;
    try {
      const text = andThen(this.#template.run(it, this.#output, this), () => this.#output.finish());
      return isThenable(text) ? text.then(undefined, (error) => this.#fail(error)) : text;
    } catch (error) {
      return this.#fail(error);
    }
  }

  helper(name: string): unknown {
    const { setup, context, scope } = this.#page;
    if (name === 'partial') return this.#partial.bind(this);
    if (name === 'component') return this.#component.bind(this);
    if (name === 'content') return this.#content.bind(this);
    if (name === 'block') return this.#block.bind(this);
    if (name === 'bag') return context.bag;
    const type = setup.helpers.get(name);
    return type ? scope.resolve(type) : setup.builtIns[name]!({ data: this.#data, context });
  }

  #partial(name: string, parameters: Data = {}): Awaitable<SafeHtml> {
    checkArguments('partial', name, parameters);
    const { file } = this.#template;
    const here = this.#here();
    const template = this.#find(file.slice(0, file.lastIndexOf('/')), name, here);
    return andThen(new Frame(this.#page, template, { ...this.#data, ...parameters }, here).render(), raw);
  }

  #component(name: string, parameters: Data = {}): Awaitable<SafeHtml> {
    checkArguments('component', name, parameters);
    const { setup, context, scope } = this.#page;
    const here = this.#here();
    const template = this.#find('components', name, here);
    const type = setup.components.get(name);
    return andThen(type && scope.resolve(type).data(parameters), (added) => {
      const data = { ...context.bag, ...parameters, ...added };
      return andThen(new Frame(this.#page, template, data, here).render(), raw);
    });
  }

  /** Undefined for a block that nothing filled, so that `??` can give a default. */
  #content(block?: string): Awaitable<SafeHtml> | undefined {
    if (block === undefined) return raw(this.#page.content ?? '');
    const parts = this.#page.blocks?.get(block);
    if (parts === undefined) return undefined;
    const whole = parts.reduce((before, part) =>
      andThen(before, (start) => andThen(part, (end) => start + end)),
    );
    return andThen(whole, raw);
  }

  #block(name: string, filler: unknown): Awaitable<void> {
    // A function that is written in the call has been compiled into a capture.
    if (typeof filler === 'function') {
      throw new InvalidArgumentError(
        "Write a block's function in the call, as in block('head', () => { ... }).",
      );
    }
    const markup = filler instanceof Capture ? filler.render() : andThen(filler, toMarkup);
    getOrCreate((this.#page.blocks ??= new Map()), name, (): Awaitable<string>[] => []).push(markup);
    return andThen(markup, () => {});
  }

  #here(): Includer {
    const depth = (this.#includer?.depth ?? 0) + 1;
    if (depth > DEEPEST) {
      throw new InvalidArgumentError(
        `Templates are nested over ${DEEPEST} deep. Does one include itself without end?`,
      );
    }
    return { file: this.#template.file, line: this.#output.line, above: this.#includer, depth };
  }

  #find(folder: string, name: string, here: Includer): Template {
    try {
      return this.#page.setup.templates.get(folder, name);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      const { problem, file, line, excerpt, cause } = error;
      throw new TemplateError(problem, { file, line, excerpt, includedFrom: chainOf(here) }, { cause });
    }
  }

  #fail(error: unknown): never {
    if (error instanceof TemplateError) throw error;
    const { file, source } = this.#template;
    const { line } = this.#output;
    const place = { file, line, excerpt: excerptOf(source, line), includedFrom: chainOf(this.#includer) };
    throw new TemplateError(explain(error, this.#data), place, { cause: error });
  }
}

function chainOf(includer: Includer | undefined): TemplateLocation[] {
  return includer === undefined
    ? []
    : [{ file: includer.file, line: includer.line }, ...chainOf(includer.above)];
}

function checkArguments(helper: string, name: unknown, parameters: unknown): void {
  if (typeof name === 'string' && isPlainObject(parameters)) return;
  throw new InvalidArgumentError(
    `${helper}() takes a name and named parameters, as in ${helper}('link', { link }).`,
  );
}
