import type { TemplateStore } from '../../views/template-store.js';
import { ControllerDefinitionError } from '../errors.js';
import { labelOf, type ActionTarget, type Route, type RouteRescue } from './route.js';

/** Refuses a `@Layout` or `@Rescue` whose template does not exist. */
export function checkTemplates(
  routes: readonly Route[],
  rescues: readonly RouteRescue[],
  templates: TemplateStore,
): void {
  function check(place: string, decorator: string, folder: string, name: string): void {
    if (templates.has(folder, name)) return;
    throw new ControllerDefinitionError(
      `@${decorator}('${name}') applies to ${place}. ${templates.describeMissing(folder, name)}`,
    );
  }
  function checkLayouts(target: ActionTarget): void {
    for (const name of [target.layout || []].flat()) check(labelOf(target), 'Layout', 'layouts', name);
  }
  function checkRescues(place: string, rules: readonly RouteRescue[]): void {
    for (const { handler } of rules) {
      if (typeof handler === 'string') check(place, 'Rescue', 'rescues', handler);
      else checkLayouts(handler);
    }
  }

  checkRescues('the application', rescues);
  for (const route of routes) {
    checkLayouts(route);
    checkRescues(labelOf(route), route.rescues.flat());
  }
}
