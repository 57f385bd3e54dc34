import type { FastifyReply } from 'fastify';
import { translating } from '../i18n/current-catalog.js';
import { andThen } from '../support/and-then.js';
import { requestEndChannel, requestStartChannel } from '../support/channels.js';
import type { CachePolicy } from './actions/declarations.js';
import { runAction } from './actions/run-action.js';
import { readMultipart } from './bodies/read-multipart.js';
import { beginUploads } from './bodies/uploads.js';
import { applyPolicy } from './caching/conditional.js';
import { EndOfTurn } from './end-of-turn.js';
import { MethodNotAllowedError, NotFoundError, OverloadError } from './errors.js';
import { Exchange } from './exchange.js';
import { isMultipart } from './request-traits.js';
import { summarize } from './rescues/error-summary.js';
import { plainAnswer } from './rescues/plain-answer.js';
import { rescue } from './rescues/rescue.js';
import { send, type Answer } from './results/answer.js';
import type { Resource } from './routing/resource.js';
import type { Route } from './routing/route.js';
import { verifyCsrf } from './security/csrf.js';
import { countRequest } from './security/rate-limits.js';
import type { Site } from './site.js';
import { publishStep, stepChannel } from './step-channel.js';
import { withinTime } from './within-time.js';

/** Takes each request from its parsed body to its response. */
export class Dispatcher {
  readonly #site: Site;
  readonly #endOfTurn = new EndOfTurn();
  #running = 0;
  /** Those of the running requests that are not just waiting to upload, to be sent or to download. */
  #working = 0;
  #whenIdle: (() => void)[] = [];

  constructor(site: Site) {
    this.#site = site;
  }

  dispatch(resource: Resource, reply: FastifyReply): void {
    this.#start(reply, (exchange) => this.#answer(resource, exchange));
  }

  /** Answers a request that failed before it reached an action. */
  refuse(error: unknown, reply: FastifyReply): void {
    this.#start(reply, (exchange) => rescue(error, undefined, exchange));
  }

  /** Resolves once no request is running. One whose client has gone is not known to the HTTP server. */
  async idle(): Promise<void> {
    if (this.#running > 0) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
  }

  #start(reply: FastifyReply, answer: (exchange: Exchange) => Promise<Answer>): void {
    if (this.#working >= this.#site.limits.concurrentRequests) shed(reply);
    else if (!requestStartChannel.hasSubscribers) void this.#serve(reply, answer);
    else requestStartChannel.runStores({ request: reply.request }, () => void this.#serve(reply, answer));
  }

  async #serve(reply: FastifyReply, answer: (exchange: Exchange) => Promise<Answer>): Promise<void> {
    const exchange = new Exchange(this.#site, reply);
    this.#running++;
    this.#working++;
    const start = requestEndChannel.hasSubscribers ? performance.now() : undefined;
    try {
      let ready: Answer;
      try {
        const { translates } = this.#site.locales;
        ready = await (translates ? translating(exchange, () => answer(exchange)) : answer(exchange));
      } finally {
        this.#working--;
      }
      // Elsewhere no server is busy, and a test may have stopped the timers.
      if (this.#site.production) await this.#endOfTurn.wait();
      // Or the client would send its next request on a connection that is about to be closed.
      if (this.#site.stopping.aborted) void reply.header('connection', 'close');
      send(reply, ready);
    } catch (error) {
      reply.log.error({ err: error }, 'The response could not be sent');
      reply.raw.destroy();
    }
    if (start !== undefined) publishEnd(exchange, reply.statusCode, performance.now() - start);
    const ending = exchange.end();
    if (ending !== undefined) await ending;
    if (--this.#running === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
  }

  async #answer(resource: Resource, exchange: Exchange): Promise<Answer> {
    try {
      if (isMultipart(exchange.request)) {
        this.#working--;
        await receiveParts(exchange).finally(() => this.#working++);
      }
      const chosen = resource.choose(exchange.request);
      if (Array.isArray(chosen)) throw noRoute(chosen, exchange);
      exchange.route = chosen;
      if (stepChannel.hasSubscribers) publishStep({ kind: 'route', route: chosen });
      const loading = exchange.openSession(chosen.skipsSession);
      if (loading !== undefined) await loading;
      if (chosen.checksCsrf) verifyCsrf(exchange.request, exchange.session.storedCsrfSecret());
      // After the CSRF check, so that another site cannot use up a visitor's allowance.
      const succeeded =
        chosen.rateLimits.length > 0 &&
        (await countRequest(chosen.rateLimits, this.#site.rateCounter!, exchange));
      const answer = await withinTime(
        this.#site.actionMs,
        (run) => this.#site.aroundRequest(run, exchange.request),
        () => andThen(runAction(chosen, exchange), (prepared) => finish(prepared, chosen, exchange)),
      );
      if (succeeded && answer.status < 400) await succeeded();
      const saving = exchange.save(answer);
      if (saving !== undefined) await saving;
      return answer;
    } catch (error) {
      return rescue(error, exchange.route, exchange);
    }
  }
}

/** Uses no session, template or database, since those are what the server is short of. */
function shed(reply: FastifyReply): void {
  const { request } = reply;
  const headers = { 'retry-after': '1', 'cache-control': 'no-store', 'x-request-id': request.id };
  send(reply, { ...plainAnswer(request, summarize(new OverloadError(), true, request.id)), headers });
}

function finish(prepared: Answer, { cache }: Route, exchange: Exchange): Answer {
  exchange.checkSavable(prepared.isPage === true);
  return cache === undefined ? prepared : withPolicy(cache, prepared, exchange);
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

function noRoute(allowed: readonly string[], exchange: Exchange): Error {
  if (allowed.length === 0) return new NotFoundError();
  exchange.response.header('allow', allowed.join(', '));
  return new MethodNotAllowedError(allowed.join(', '));
}

function withPolicy(
  policy: CachePolicy,
  answer: Answer,
  { isPersonal, request, response }: Exchange,
): Answer {
  // A shared cache would give this visitor's page to the next.
  return applyPolicy(isPersonal ? { ...policy, public: false } : policy, answer, request, response);
}
