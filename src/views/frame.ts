import { publishTimed, renderChannel } from '../support/channels.js';
import { InvalidArgumentError } from '../support/errors.js';
import { camelCase } from '../support/naming.js';
import { isPlainObject } from '../support/objects.js';
import { raw, type SafeHtml } from '../support/safe-html.js';
import type { Awaitable } from '../support/types.js';
import { andThen } from '../support/and-then.js';
import { checkedData } from './checked-data.js';
import type { HelperSource, Template } from './compiler/compile-template.js';
import { TemplateError, type TemplateLocation } from './errors.js';
import { excerptOf } from './excerpt.js';
import { explain } from './explain.js';
import { findHelper } from './find-helper.js';
import { Output } from './output.js';
import { fillBlock, joined, type Page, type PageContext } from './page.js';
import { runComponent } from './run-component.js';
import { BODY, renderFiller, toSections, type Sections } from './sections.js';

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
  readonly #sections: Sections | undefined;
  readonly #output = new Output();

  constructor(page: Page<Context>, template: Template, data: Data, includer?: Includer, sections?: Sections) {
    this.#page = page;
    this.#template = template;
    this.#data = data;
    this.#includer = includer;
    this.#sections = sections;
  }

  render(): Awaitable<string> {
    if (!renderChannel.hasSubscribers) return this.#run();
    const details = { file: this.#template.file, depth: this.#includer?.depth ?? 0 };
    return publishTimed(renderChannel, details, () => this.#run());
  }

  #run(): Awaitable<string> {
    const it = this.#page.setup.checkVariables ? checkedData(this.#data) : this.#data;
    try {
      const running = this.#template.run(it, this.#output, this);
      const text = running ? running.then(() => this.#output.finish()) : this.#output.finish();
      return typeof text === 'string' ? text : text.then(undefined, (error) => this.#fail(error));
    } catch (error) {
      return this.#fail(error);
    }
  }

  helper(name: string): unknown {
    if (name === 'partial') return this.#partial.bind(this);
    if (name === 'partialEach') return this.#partialEach.bind(this);
    if (name === 'component') return this.#component.bind(this);
    if (name === 'content') return this.#content.bind(this);
    if (name === 'block') return this.#block.bind(this);
    if (name === 'section') return this.#section.bind(this);
    if (name === 'hasSection') return (section = BODY) => this.#sections?.has(section) === true;
    if (name === 'includeFile')
      return (file: string) => raw(this.#page.setup.templates.include(this.#template.folder, String(file)));
    if (name === 'bag') return this.#page.context.bag;
    return findHelper(this.#page, name, this.#data);
  }

  #partial(name: string, parameters: Data = {}): Awaitable<SafeHtml> {
    checkArguments('partial', name, parameters);
    const here = this.#here();
    const markup = this.#runPartial(this.#find(this.#template.folder, name, here), parameters, here);
    return andThen(markup, raw);
  }

  #partialEach(
    name: string,
    items: Awaitable<Iterable<unknown>>,
    parameters: Data = {},
  ): Awaitable<SafeHtml> {
    checkArguments('partialEach', name, parameters);
    const here = this.#here();
    const template = this.#find(this.#template.folder, name, here);
    const { as = camelCase(name.slice(name.lastIndexOf('/') + 1)), empty, ...shared } = parameters;
    return andThen(items, (list) => {
      if (typeof list?.[Symbol.iterator] !== 'function') {
        throw new InvalidArgumentError(
          "partialEach() takes a name and a list, as in partialEach('link', it.links).",
        );
      }
      const all = [...list];
      let markup = all.length === 0 ? renderFiller(empty) : '';
      for (const [index, item] of all.entries()) {
        const data = { ...shared, index, [as as string]: item };
        markup = andThen(markup, (before) =>
          andThen(this.#runPartial(template, data, here), (next) => before + next),
        );
      }
      return andThen(markup, raw);
    });
  }

  #runPartial(template: Template, parameters: Data, here: Includer): Awaitable<string> {
    return new Frame(this.#page, template, { ...this.#data, ...parameters }, here, this.#sections).render();
  }

  #component(name: string, parameters: Data = {}, fillers?: unknown): Awaitable<SafeHtml> {
    checkArguments('component', name, parameters);
    const here = this.#here();
    const template = this.#find('components', name, here);
    const sections = toSections(fillers, template, (error) => this.#fail(error));
    const markup = runComponent(this.#page, name, parameters, (page, data) =>
      new Frame(page, template, data, here, sections).render(),
    );
    return andThen(markup, raw);
  }

  /** Undefined for a section that the caller did not write, so that `??` can give a default. */
  #section(name = BODY, variables: object = {}): Awaitable<SafeHtml> | undefined {
    const render = this.#sections?.get(name);
    return render && andThen(render(variables), raw);
  }

  /** Undefined for a block that nothing filled, so that `??` can give a default. */
  #content(block?: string): Awaitable<SafeHtml> | undefined {
    if (block === undefined) return raw(this.#page.content ?? '');
    const parts = this.#page.blocks?.get(block);
    return parts && andThen(joined(parts), raw);
  }

  #block(name: string, filler: unknown): Awaitable<void> {
    const markup = renderFiller(filler);
    fillBlock(this.#page, name, markup);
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
