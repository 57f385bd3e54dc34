import { discoverClasses } from '../../application/discover.js';
import { compileRoutes } from '../../http/routing/compile-routes.js';
import { labelOf } from '../../http/routing/route.js';
import { resolveSettings } from '../../http/web-settings.js';
import { enterProject } from '../enter-project.js';
import { say, table } from '../output.js';

/** Opens no database, so it works beside a running server. */
export async function routes(): Promise<void> {
  const project = await enterProject();
  const { basePath } = resolveSettings(project.config);
  const classes = await discoverClasses(project);
  const all = compileRoutes(classes.map(({ type }) => type));
  if (all.length === 0) return say('There are no routes yet. Export a controller with a @Get() method.');
  const sorted = all.toSorted((a, b) => a.path.localeCompare(b.path, 'en'));
  say(table(sorted.map((route) => [route.verb, basePath + route.path, labelOf(route)])));
}
