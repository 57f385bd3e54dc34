import type { FastifyReply } from 'fastify';
import { translating } from '../i18n/current-catalog.js';
import { andThen, attempt } from '../support/and-then.js';
import { requestEndChannel, requestStartChannel } from '../support/channels.js';
import type { Awaitable } from '../support/types.js';
import { answerRequest } from './answer-request.js';
import { readMultipart } from './bodies/read-multipart.js';
import { beginUploads } from './bodies/uploads.js';
import { EndOfTurn } from './end-of-turn.js';
import { OverloadError } from './errors.js';
import { Exchange } from './exchange.js';
import { isMultipart } from './request-traits.js';
import { summarize } from './rescues/error-summary.js';
import { plainAnswer } from './rescues/plain-answer.js';
import { rescue } from './rescues/rescue.js';
import { send, type Answer } from './results/answer.js';
import type { Resource } from './routing/resource.js';
import type { Site } from './site.js';

type Answerer = (exchange: Exchange) => Awaitable<Answer>;

/** Takes each request from its parsed body to its response, with no promise unless something has to wait. */
export class Dispatcher {
  readonly #site: Site;
  readonly #endOfTurn = new EndOfTurn();
  #running = 0;
  /** Those of the running requests that are not just waiting for their client to upload or download. */
  #working = 0;
  #whenIdle: (() => void)[] = [];

  constructor(site: Site) {
    this.#site = site;
  }

  dispatch(resource: Resource, reply: FastifyReply): void {
    this.#start(reply, (exchange) =>
      attempt(
        () => this.#answer(resource, exchange),
        (answer) => answer,
        (error) => rescue(error, exchange.route, exchange),
      ),
    );
  }

  /** Answers a request that failed before it reached an action. */
  refuse(error: unknown, reply: FastifyReply): void {
    this.#start(reply, (exchange) => rescue(error, undefined, exchange));
  }

  /** Resolves once no request is running. One whose client has gone is not known to the HTTP server. */
  async idle(): Promise<void> {
    if (this.#running > 0) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
  }

  #start(reply: FastifyReply, answer: Answerer): void {
    if (this.#working >= this.#site.limits.concurrentRequests) shed(reply);
    else if (!requestStartChannel.hasSubscribers) this.#serve(reply, answer);
    else requestStartChannel.runStores({ request: reply.request }, () => this.#serve(reply, answer));
  }

  #serve(reply: FastifyReply, answer: Answerer): void {
    const exchange = new Exchange(this.#site, reply);
    this.#running++;
    this.#working++;
    const start = requestEndChannel.hasSubscribers ? performance.now() : undefined;
    const run = (): Awaitable<Answer> => answer(exchange);
    void attempt(
      this.#site.locales.translates ? () => translating(exchange, run) : run,
      (ready) => {
        const finish = (): void => {
          this.#send(reply, ready);
          this.#end(exchange, reply, start);
        };
        // Elsewhere no server is busy, and a test may have stopped the timers.
        return this.#site.production ? this.#endOfTurn.wait().then(finish) : finish();
      },
      (error) => {
        breakOff(reply, error);
        this.#end(exchange, reply, start);
      },
    );
  }

  #answer(resource: Resource, exchange: Exchange): Awaitable<Answer> {
    if (!isMultipart(exchange.request)) return answerRequest(resource, exchange);
    this.#working--;
    return receiveParts(exchange)
      .finally(() => this.#working++)
      .then(() => answerRequest(resource, exchange));
  }

  #send(reply: FastifyReply, answer: Answer): void {
    try {
      // Or the client would send its next request on a connection that is about to be closed.
      if (this.#site.stopping.aborted) void reply.header('connection', 'close');
      send(reply, answer);
    } catch (error) {
      breakOff(reply, error);
    }
  }

  #end(exchange: Exchange, reply: FastifyReply, start: number | undefined): void {
    this.#working--;
    if (start !== undefined) publishEnd(exchange, reply.statusCode, performance.now() - start);
    void andThen(exchange.end(), this.#leave);
  }

  readonly #leave = (): void => {
    if (--this.#running === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
  };
}

function breakOff(reply: FastifyReply, error: unknown): void {
  reply.log.error({ err: error }, 'The response could not be sent');
  reply.raw.destroy();
}

/** Uses no session, template or database, since those are what the server is short of. */
function shed(reply: FastifyReply): void {
  const { request } = reply;
  const headers = { 'retry-after': '1', 'cache-control': 'no-store', 'x-request-id': request.id };
  send(reply, { ...plainAnswer(request, summarize(new OverloadError(), true, request.id)), headers });
}

function publishEnd({ request, route, error }: Exchange, status: number, durationMs: number): void {
  const controller = route?.controller.name;
  requestEndChannel.publish({ request, controller, action: route?.action, status, durationMs, error });
}

/** The request's scope owns the files, and so removes them however the request ends. */
async function receiveParts({ request, response, scope, site }: Exchange): Promise<void> {
  const uploads = beginUploads(request);
  scope.own(uploads);
  await readMultipart(request, uploads, site.limits).catch((error: unknown) => {
    // The rest of the body is not going to be read.
    response.header('connection', 'close');
    throw error;
  });
}
