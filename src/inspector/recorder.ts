import { AsyncLocalStorage } from 'node:async_hooks';
import type { Channel } from 'node:diagnostics_channel';
import type { FastifyRequest } from 'fastify';
import type { HttpRequest } from '../http/request-context.js';
import { type Step, stepChannel } from '../http/step-channel.js';
import type { Statement } from '../record/unit/statement-log.js';
import { queryChannel, renderChannel, requestStartChannel } from '../support/channels.js';
import { Recording, type Rendered } from './recording.js';
import type { SecretNames } from './secret-names.js';
import type { Trace } from './trace.js';

const MOST_REQUESTS = 50;

/** Listens to the channels, and keeps the traces of the latest requests. */
export class Recorder {
  /** The newest first. */
  readonly traces: Trace[] = [];
  readonly #current = new AsyncLocalStorage<HttpRequest>();
  readonly #running = new WeakMap<object, Recording>();
  readonly #subscriptions: (() => void)[] = [];

  constructor(root: string, names: SecretNames, isIgnored: (request: FastifyRequest) => boolean) {
    requestStartChannel.bindStore(this.#current, (message) => {
      const { request } = message as { request: HttpRequest };
      if (!isIgnored(request)) this.#running.set(request, new Recording(request, root, names));
      return request;
    });
    this.#listen<Step>(stepChannel, (recording, step) => recording.step(step));
    this.#listen<Statement>(queryChannel, (recording, statement) => recording.query(statement));
    this.#listen<Rendered>(renderChannel, (recording, rendered) => recording.template(rendered));
  }

  /** Ends a request's recording, if it has one. Work that it left running is not traced. */
  finish(request: FastifyRequest, status: number): Trace | undefined {
    const trace = this.#running.get(request)?.finish(status);
    if (trace === undefined) return undefined;
    this.#running.delete(request);
    if (this.traces.unshift(trace) > MOST_REQUESTS) this.traces.pop();
    return trace;
  }

  close(): void {
    requestStartChannel.unbindStore(this.#current);
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #listen<Message>(channel: Channel, record: (recording: Recording, message: Message) => void): void {
    const listener = (message: unknown): void => {
      const request = this.#current.getStore();
      const recording = request && this.#running.get(request);
      try {
        if (recording !== undefined) record(recording, message as Message);
      } catch (error) {
        // Thrown from a subscriber, it would end the process.
        request!.log.warn({ err: error }, 'The inspector could not record a step');
      }
    };
    channel.subscribe(listener);
    this.#subscriptions.push(() => channel.unsubscribe(listener));
  }
}
