import { andThen } from '../support/and-then.js';
import type { Awaitable } from '../support/types.js';
import type { CachePolicy } from './actions/declarations.js';
import { runAction } from './actions/run-action.js';
import { applyPolicy } from './caching/conditional.js';
import { MethodNotAllowedError, NotFoundError } from './errors.js';
import type { Exchange } from './exchange.js';
import type { Answer } from './results/answer.js';
import type { Resource } from './routing/resource.js';
import type { Route } from './routing/route.js';
import { verifyCsrf } from './security/csrf.js';
import { countRequest } from './security/rate-limits.js';
import { publishStep, stepChannel } from './step-channel.js';
import { withinTime } from './within-time.js';

/** Chooses the action, checks the request, runs the action and commits, and then saves the session. */
export function answerRequest(resource: Resource, exchange: Exchange): Awaitable<Answer> {
  const route = resource.choose(exchange.request);
  if (Array.isArray(route)) throw noRoute(route, exchange);
  exchange.route = route;
  if (stepChannel.hasSubscribers) publishStep({ kind: 'route', route });
  return andThen(exchange.openSession(route.skipsSession), () => {
    if (route.checksCsrf) verifyCsrf(exchange.request, exchange.session.storedCsrfSecret());
    // After the CSRF check, so that another site cannot use up a visitor's allowance.
    const committed = route.rateLimits.length > 0 ? runCounted(route, exchange) : run(route, exchange);
    return andThen(committed, (answer) => andThen(exchange.save(answer), () => answer));
  });
}

async function runCounted(route: Route, exchange: Exchange): Promise<Answer> {
  const succeeded = await countRequest(route.rateLimits, exchange.site.rateCounter!, exchange);
  const answer = await run(route, exchange);
  if (succeeded && answer.status < 400) await succeeded();
  return answer;
}

function run(route: Route, exchange: Exchange): Awaitable<Answer> {
  const { site, request } = exchange;
  return withinTime(
    site.actionMs,
    (work) => site.aroundRequest(work, request),
    () => andThen(runAction(route, exchange), (prepared) => finish(prepared, route, exchange)),
  );
}

function finish(prepared: Answer, { cache }: Route, exchange: Exchange): Answer {
  exchange.checkSavable(prepared.isPage === true);
  return cache === undefined ? prepared : withPolicy(cache, prepared, exchange);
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
