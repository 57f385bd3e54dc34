import { Readable } from 'node:stream';
import type { Scope } from '../../container/scope.js';
import { InvalidArgumentError } from '../../support/errors.js';
import type { AbstractClass } from '../../support/types.js';
import { ControllerDefinitionError } from '../errors.js';
import type { HttpResponse } from '../http-response.js';
import type { HttpRequest, RequestContext } from '../request-context.js';
import { localTarget } from '../security/redirect-target.js';
import type { Flash } from '../session/flash.js';
import type { Session } from '../session/session.js';
import {
  ActionResult,
  type ActionAddress,
  type ContentOptions,
  type Outcome,
  type RedirectOptions,
  type RenderOptions,
  type ResultOptions,
  type UrlParameters,
  type Validators,
} from './action-result.js';
import type { EventSource } from './event-stream.js';
import { negotiate, type Format } from './negotiate.js';

/** The names of a controller's own public methods. */
export type ActionName<C> = {
  [Key in Exclude<keyof C, keyof Responder>]: C[Key] extends Function ? Key : never;
}[Exclude<keyof C, keyof Responder>] &
  string;

/** The arguments of `urlFor`, in either form, as `UrlBuilder` takes them. */
export function toUrlTarget(
  target: string | ActionAddress | AbstractClass,
  second?: string | UrlParameters,
  parameters: UrlParameters = {},
): [string | ActionAddress, UrlParameters?] {
  if (typeof target !== 'function') return [target, second as UrlParameters | undefined];
  return [{ controller: target, action: second as string, parameters }];
}

/** Ties a controller or filter context to its request. */
export interface Attachment {
  readonly context: RequestContext & { revalidate(validators: Validators): boolean };
  readonly scope: Scope;
  /** The last result that was made, whether or not it was returned. */
  made?: ActionResult;
}

/** Gives a responder its request. Set below, where the private field can be reached. */
export let attach: (responder: Responder, attachment: Attachment) => void;

/** What controllers and filter contexts share: the parts of the request, and the ways to answer it. */
export abstract class Responder {
  #attachment: Attachment | undefined;

  static {
    attach = (responder: Responder, attachment: Attachment): void => {
      responder.#attachment = attachment;
    };
  }

  /** The whole request, to pass on. */
  get context(): RequestContext {
    return this.#attached.context;
  }

  get request(): HttpRequest {
    return this.context.request;
  }

  get response(): HttpResponse {
    return this.context.response;
  }

  get session(): Session {
    return this.context.session;
  }

  get flash(): Flash {
    return this.context.flash;
  }

  /** Data shared by filters, the action and every template, where an entry is `it.name`. */
  get bag(): Record<string, unknown> {
    return this.context.bag;
  }

  /** Renders a view from the controller's folder; with a leading slash, from views/. */
  render(view: string, data?: object, { status = 200, layout }: RenderOptions = {}): ActionResult {
    return this.#result(status, { kind: 'view', view, data, layout });
  }

  /** Renders one template with no layout, and leaves the flash for the next whole page. */
  renderPartial(view: string, data?: object, { status = 200 }: ResultOptions = {}): ActionResult {
    return this.#result(status, { kind: 'view', view, data, layout: false, isPartial: true });
  }

  /**
   * Runs the function for the format that the client likes best, or the first if it does not mind; else 406.
   *
   * @example return this.respondTo({ html: () => ({ links }), json: () => this.json(links) });
   */
  respondTo<Formats extends { [Name in Format]?: () => unknown }>(
    formats: Formats,
  ): ReturnType<Extract<Formats[keyof Formats], () => unknown>> {
    const handlers = formats as object as Record<string, () => never>;
    return handlers[negotiate(Object.keys(formats), this.context)]!();
  }

  /**
   * Gives a 304 if the client has this version already. If not, the response is marked with it.
   *
   * @example return this.notModified({ etag: link.version }) ?? { link };
   */
  notModified(validators: Validators): ActionResult | undefined {
    if (validators.etag === undefined && validators.lastModified === undefined) {
      throw new InvalidArgumentError('notModified needs an etag or a lastModified, and both are undefined.');
    }
    return this.#attached.context.revalidate(validators) ? this.empty({ status: 304 }) : undefined;
  }

  /** The URL of an action such as `links.edit`, or of a path, under the base path. */
  urlFor(target: string | ActionAddress, parameters?: UrlParameters): string;
  /** The URL of an action, whose name the compiler checks. */
  urlFor<C extends Responder>(
    controller: AbstractClass<C>,
    action: ActionName<C>,
    parameters?: UrlParameters,
  ): string;
  urlFor(...target: Parameters<typeof toUrlTarget>): string {
    return this.context.urlFor(...toUrlTarget(...target));
  }

  /** Redirects, with 303 unless told otherwise, to a path on this site. */
  redirect(url: string, options?: RedirectOptions): ActionResult;
  /**
   * Redirects to a GET action. Parameters that its path lacks go in the query string.
   *
   * @example return this.redirect(LinksController, 'edit', { id: link.id });
   */
  redirect<C extends Responder>(
    controller: AbstractClass<C>,
    action: ActionName<C>,
    parameters?: UrlParameters,
    options?: ResultOptions,
  ): ActionResult;
  redirect(
    target: string | AbstractClass,
    second?: string | RedirectOptions,
    parameters: UrlParameters = {},
    options?: ResultOptions,
  ): ActionResult {
    if (typeof target === 'function') {
      const to = { controller: target, action: second as string, parameters };
      return this.#result(options?.status ?? 303, { kind: 'redirect', to });
    }
    const { status = 303, external } = (second ?? {}) as RedirectOptions;
    return this.#result(status, { kind: 'redirect', to: String(target), external });
  }

  /**
   * Redirects to a target that the visitor supplied if it is on this site, and to `fallback` if not.
   *
   * @example return this.redirectBack(this.request.headers.referer, '/links');
   */
  redirectBack(target: unknown, fallback: string, { status }: ResultOptions = {}): ActionResult {
    return this.redirect(localTarget(this.request, target) ?? fallback, { status });
  }

  /** Sends JSON, in which a bigint is written as text. */
  json(value: unknown, { status = 200 }: ResultOptions = {}): ActionResult {
    return this.#result(status, { kind: 'json', value });
  }

  text(body: string, options: ContentOptions = {}): ActionResult {
    const { status = 200, type = 'text/plain; charset=utf-8', download } = options;
    return this.#result(status, { kind: 'content', body: String(body), type, download });
  }

  /**
   * Sends the file `name` from `folder`, which is absolute or under the application's root. The name may come
   * from the visitor: one that is missing, starts with a dot or leaves the folder gives 404.
   */
  file(folder: string, name: string, { status = 200, type, download }: ContentOptions = {}): ActionResult {
    return this.#result(status, { kind: 'file', folder, name, type, download });
  }

  /** Sends bytes, or a stream of them. A stream is read after the commit. */
  stream(
    source: Uint8Array | AsyncIterable<string | Uint8Array>,
    options: ContentOptions = {},
  ): ActionResult {
    const { status = 200, type = 'application/octet-stream', download } = options;
    const body = source instanceof Uint8Array ? source : this.#ownedStream(source);
    return this.#result(status, { kind: 'content', body, type, download });
  }

  /**
   * Sends server-sent events until `source` ends or the client goes. It is called after the commit.
   *
   * @example return this.eventStream(async function* (signal) { yield { event: 'tick', data: 1 }; });
   */
  eventStream(source: EventSource): ActionResult {
    return this.#result(200, { kind: 'events', source });
  }

  /** Sends no body, with 204 unless told otherwise. */
  empty({ status = 204 }: ResultOptions = {}): ActionResult {
    return this.#result(status, { kind: 'empty' });
  }

  get #attached(): Attachment {
    if (this.#attachment !== undefined) return this.#attachment;
    throw new ControllerDefinitionError(
      `${this.constructor.name} has no request yet. To use one in a constructor, ask for a RequestContext there.`,
    );
  }

  #result(status: number, outcome: Outcome): ActionResult {
    const result = new ActionResult(status, outcome);
    if (this.#attachment !== undefined) this.#attachment.made = result;
    return result;
  }

  #ownedStream(source: AsyncIterable<string | Uint8Array>): Readable {
    const stream = source instanceof Readable ? source : Readable.from(source, { objectMode: false });
    // With no listener, a failure before the sending starts would end the process. It is reported then.
    stream.on('error', () => {});
    this.#attachment?.scope.own({ dispose: () => stream.destroy() });
    return stream;
  }
}
