import type { TemplateStore } from '../../views/template-store.js';
import { declarationsOf } from './action-target.js';
import type { Route } from './route.js';

/** Adds the views that scaffolded controllers bring. A file of the same name comes first. */
export function provideTemplates(routes: readonly Route[], templates: TemplateStore): void {
  const oneOfEach = new Map(routes.map((route) => [route.controller, route]));
  for (const { controller, controllerName, viewFolder } of oneOfEach.values()) {
    const sources = declarationsOf(controller)
      .findLast((each) => each.templates)
      ?.templates?.(controllerName);
    for (const [name, source] of Object.entries(sources ?? {})) templates.provide(viewFolder, name, source);
  }
}
