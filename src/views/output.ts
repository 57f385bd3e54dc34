import { InvalidArgumentError } from '../support/errors.js';
import { isThenable } from '../support/objects.js';
import { escapeHtml, SafeHtml, toMarkup } from '../support/safe-html.js';
import type { Awaitable } from '../support/types.js';

/** A value that is still on its way, with the text that comes before it. */
interface Gap {
  readonly before: string;
  readonly line: number;
  readonly markup: Promise<string>;
}

/** A part of a template that prints to an output of its own, whenever it is asked to. */
export class Capture {
  readonly render: (variables?: object) => Awaitable<string>;

  constructor(render: Capture['render']) {
    this.render = render;
  }
}

/** Collects what a template prints. Compiled templates write `text` and `line` directly. */
export class Output {
  /** What was printed after the last gap. */
  text = '';
  /** The template line that is running. */
  line = 1;
  #gaps: Gap[] | undefined;

  /** Prints `value` escaped. Gives true if there is now something to `flush`. */
  print(value: unknown): boolean {
    if (typeof value === 'string') this.text += escapeHtml(value);
    else if (typeof value === 'number') this.text += value;
    else if (value instanceof SafeHtml) this.text += value.toString();
    else this.#write(value, toMarkup);
    return this.#gaps !== undefined;
  }

  /** Like `print`, without escaping. */
  printRaw(value: unknown): boolean {
    this.#write(value, asItIs);
    return this.#gaps !== undefined;
  }

  /** Waits for the promises that were printed, and puts their values in place. */
  async flush(): Promise<void> {
    const gaps = this.#gaps ?? [];
    this.#gaps = undefined;
    const line = this.line;
    let filled = '';
    for (const gap of gaps) {
      this.line = gap.line;
      filled += gap.before + (await gap.markup);
    }
    this.line = line;
    this.text = filled + this.text;
  }

  /** All that was printed: a promise only if something is still on its way. */
  finish(): Awaitable<string> {
    return this.#gaps === undefined ? this.text : this.flush().then(() => this.text);
  }

  /** `bind` gives a function of the template that prints to the output that it is given. */
  capture(bind: (output: Output) => (variables?: object) => unknown): Capture {
    return new Capture((variables) => {
      const inner = new Output();
      const fail = (error: unknown): never => {
        this.line = inner.line;
        throw error;
      };
      try {
        const running = bind(inner)(variables);
        const text = isThenable(running) ? running.then(() => inner.finish()) : inner.finish();
        return typeof text === 'string' ? text : text.then(undefined, fail);
      } catch (error) {
        return fail(error);
      }
    });
  }

  #write(value: unknown, format: (value: unknown) => string): void {
    if (typeof value === 'function') {
      throw new InvalidArgumentError('A function cannot be printed. Call it, by writing () after its name.');
    }
    if (Array.isArray(value)) for (const item of value) this.#write(item, format);
    else if (isThenable(value)) this.#leaveGap(value, format);
    else this.text += format(value);
  }

  #leaveGap(promise: PromiseLike<unknown>, format: (value: unknown) => string): void {
    const markup = Promise.resolve(promise).then((value) => {
      const inner = new Output();
      inner.#write(value, format);
      return inner.finish();
    });
    // `flush` reports a failure. If the template fails first, this must not count as an unhandled rejection.
    markup.catch(() => {});
    (this.#gaps ??= []).push({ before: this.text, line: this.line, markup });
    this.text = '';
  }
}

// oxlint-disable-next-line typescript/no-base-to-string -- an object prints as its own toString decides
const asItIs = (value: unknown): string => (value === null || value === undefined ? '' : String(value));
