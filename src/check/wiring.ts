import { randomBytes } from 'node:crypto';
import { pino } from 'pino';
import { createFeatures } from '../application/features.js';
import { declareRepositories } from '../application/repositories.js';
import { checkGraph } from '../container/check-graph.js';
import type { Recipe } from '../container/recipe.js';
import type { ServiceToken } from '../container/service-token.js';
import { createWebServer } from '../http/create-web-server.js';
import type { AbstractClass } from '../support/types.js';
import { messageOf } from './finding.js';
import type { Survey } from './survey.js';

/** Wires the application as boot does, but with no database, and without making any service. */
export async function checkWiring(survey: Survey): Promise<void> {
  const { project, code, routing } = survey;
  const { root, source } = project;
  const logger = pino({ enabled: false });
  const secrets = [randomBytes(32).toString('base64url')];
  // A controller that has been reported already would hide all else, so it is only a service here.
  const isFaulty = (type: AbstractClass): boolean =>
    [...routing.faulty].some((each) => each === type || each.prototype instanceof type);
  const classes = code.classes.filter(({ type }) => !isFaulty(type));

  declareRepositories(code.classes.map(({ type }) => type));
  const { options } = createFeatures(project, classes, secrets, logger);
  const web = await createWebServer({
    ...options,
    jobClasses: [...(options.jobClasses ?? []), ...routing.faulty],
    root,
    source,
    mode: 'development',
    logger,
    secrets,
    classes,
    examineServices: (recipes) => checkServices(recipes, survey),
  });
  await web.close();
}

function checkServices(recipes: ReadonlyMap<ServiceToken, Recipe>, { code, findings }: Survey): void {
  const seen = new Set<string>();
  for (const token of recipes.keys()) {
    try {
      checkGraph(recipes, [token]);
    } catch (error) {
      // One fault is met from every service above it, by another path or from another point of its cycle.
      const words = messageOf(error)
        .replace(/\(.*?\)/g, '')
        .match(/\w+/g);
      const fault = [...new Set(words)].sort().join();
      if (seen.has(fault)) continue;
      seen.add(fault);
      findings.add(typeof token === 'function' ? code.placeOf(token as AbstractClass) : {}, messageOf(error));
    }
  }
}
