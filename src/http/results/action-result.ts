import type { Readable } from 'node:stream';
import { InvalidArgumentError } from '../../support/errors.js';
import type { AbstractClass } from '../../support/types.js';
import type { EventSource } from './event-stream.js';

/** What every result takes last. */
export interface ResultOptions {
  readonly status?: number;
}

/** A name in layouts/, several with the outermost first, or `false` for none. */
export type LayoutChoice = string | readonly string[] | false;

export interface RenderOptions extends ResultOptions {
  /** Unless given, what `@Layout` says. */
  readonly layout?: LayoutChoice;
}

/** What tells one version of a response from another. */
export interface Validators {
  /** Anything that JSON can hold, such as a record's version. */
  readonly etag?: unknown;
  readonly lastModified?: Date;
}

export interface RedirectOptions extends ResultOptions {
  /** Allows a URL on another site. Never set it for a target that the visitor supplied. */
  readonly external?: boolean;
}

export interface ContentOptions extends ResultOptions {
  /** The Content-Type. */
  readonly type?: string;
  /** Has the browser save the response, under this file name. */
  readonly download?: string;
}

/** The values for a route's parameters. The rest go in the query string. */
export type UrlParameters = Readonly<Record<string, UrlValue | readonly UrlValue[]>>;
export type UrlValue = string | number | bigint | boolean | Date | null | undefined;

/** An action and the values for its URL. */
export interface ActionAddress {
  readonly controller: AbstractClass;
  readonly action: string;
  readonly parameters: UrlParameters;
}

/** What a result stands for. It is only a description: the dispatcher carries it out. */
export type Outcome =
  | { kind: 'view'; view?: string; data?: object; layout?: LayoutChoice; isPartial?: boolean }
  | { kind: 'redirect'; to: string | ActionAddress; external?: boolean }
  | { kind: 'json'; value: unknown }
  | { kind: 'content'; body: string | Uint8Array | Readable; type: string; download?: string }
  | { kind: 'file'; folder: string; name: string; type?: string; download?: string }
  | { kind: 'events'; source: EventSource }
  | { kind: 'empty' };

/**
 * What an action or filter returns to choose the response. Made by `render`, `redirect`, `json` and the like.
 *
 * @example
 * ```ts
 * @Get()
 * home(): ActionResult {
 *   return this.redirect('/links');
 * }
 * ```
 */
export class ActionResult {
  readonly status: number;
  readonly outcome: Readonly<Outcome>;

  constructor(status: number, outcome: Outcome) {
    const [lowest, highest] = outcome.kind === 'redirect' ? [300, 399] : [200, 599];
    if (!Number.isInteger(status) || status < lowest || status > highest) {
      throw new InvalidArgumentError(
        `The status of this result must be from ${lowest} to ${highest}, not ${status}.`,
      );
    }
    this.status = status;
    this.outcome = outcome;
  }
}
