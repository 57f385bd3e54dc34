import type { TemplateStore } from '../../views/template-store.js';
import { ControllerDefinitionError } from '../errors.js';
import { labelOf, type Route } from './route.js';

/** Refuses a `@Layout` or `@Rescue` whose template does not exist. */
export function checkTemplates(routes: readonly Route[], templates: TemplateStore): void {
  const check = (route: Route, decorator: string, folder: string, name: string): void => {
    if (templates.has(folder, name)) return;
    throw new ControllerDefinitionError(
      `@${decorator}('${name}') applies to ${labelOf(route)}. ${templates.describeMissing(folder, name)}`,
    );
  };
  for (const route of routes) {
    if (typeof route.layout === 'string') check(route, 'Layout', 'layouts', route.layout);
    for (const { view } of route.rescues.flat()) check(route, 'Rescue', 'rescues', view);
  }
}
