import type { FastifyReply } from 'fastify';
import { runAction } from './actions/run-action.js';
import { MethodNotAllowedError } from './errors.js';
import { Exchange } from './exchange.js';
import { rescue } from './rescues/rescue.js';
import { send, type Answer } from './results/answer.js';
import type { Resource } from './routing/resource.js';
import type { Route } from './routing/route.js';
import { verifyCsrf } from './security/csrf.js';
import type { Site } from './site.js';

/** Takes each request from its parsed body to its response. */
export class Dispatcher {
  readonly #site: Site;
  #running = 0;
  #whenIdle: (() => void)[] = [];

  constructor(site: Site) {
    this.#site = site;
  }

  dispatch(resource: Resource, reply: FastifyReply): void {
    void this.#serve(reply, (exchange) => this.#answer(resource, exchange));
  }

  /** Answers a request that failed before it reached an action. */
  refuse(error: unknown, reply: FastifyReply): void {
    void this.#serve(reply, (exchange) => rescue(error, undefined, exchange));
  }

  /** Resolves once no request is running. One whose client has gone is not known to the HTTP server. */
  async idle(): Promise<void> {
    if (this.#running > 0) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
  }

  async #serve(reply: FastifyReply, answer: (exchange: Exchange) => Promise<Answer>): Promise<void> {
    const exchange = new Exchange(this.#site, reply);
    this.#running++;
    try {
      send(reply, await answer(exchange));
    } catch (error) {
      reply.log.error({ err: error }, 'The response could not be sent');
      reply.raw.destroy();
    }
    const ending = exchange.end();
    if (ending !== undefined) await ending;
    if (--this.#running === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
  }

  async #answer(resource: Resource, exchange: Exchange): Promise<Answer> {
    let route: Route | undefined;
    try {
      const chosen = (route = resource.choose(exchange.request));
      if (chosen === undefined) {
        exchange.response.header('allow', resource.allowed);
        throw new MethodNotAllowedError(resource.allowed);
      }
      if (chosen.checksCsrf) verifyCsrf(exchange.request, exchange.session.storedCsrfSecret());
      const answer = await this.#site.aroundRequest(async () => {
        const prepared = await runAction(chosen, exchange);
        exchange.checkSavable(prepared.isPage === true);
        return prepared;
      });
      exchange.save(answer.isPage === true);
      return answer;
    } catch (error) {
      return rescue(error, route, exchange);
    }
  }
}
