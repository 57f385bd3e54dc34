import type { Project } from '../application/project.js';
import { leafSubclasses } from '../container/leaf-subclasses.js';
import { applicationDeclarations } from '../http/actions/application-declarations.js';
import { Controller } from '../http/controller.js';
import { compileRescues, targetOf } from '../http/routing/action-target.js';
import { checkTemplates } from '../http/routing/check-templates.js';
import { compileRoutes } from '../http/routing/compile-routes.js';
import { provideTemplates } from '../http/routing/provide-templates.js';
import type { ActionTarget, Route } from '../http/routing/route.js';
import type { AbstractClass } from '../support/types.js';
import type { TemplateStore } from '../views/template-store.js';
import type { AppCode } from './code/app-code.js';
import { type Findings, messageOf } from './finding.js';

/** An application's actions, sound or not. */
export interface Routing {
  readonly controllers: readonly AbstractClass<Controller>[];
  readonly routes: readonly Route[];
  /** The actions that could not be given a route. */
  readonly refused: readonly ActionTarget[];
  /** Each action and each method that a rescue calls, once. */
  readonly targets: readonly ActionTarget[];
  /** The names in rescues/ that an error may be shown with. */
  readonly rescueViews: readonly string[];
  readonly hasRescueMethods: boolean;
  /** The controllers that would stop the boot. */
  readonly faulty: ReadonlySet<AbstractClass>;
}

/** Compiles the routes as boot does, but goes on after an action that is wrong. */
export function checkRouting(
  { config }: Project,
  code: AppCode,
  templates: TemplateStore,
  findings: Findings,
): Routing {
  const classes = code.classes.map(({ type }) => type);
  const application = applicationDeclarations(config);
  const refused: ActionTarget[] = [];
  const faulty = new Set<AbstractClass>();

  const routes = compileRoutes(classes, application, (error, controller, action) => {
    findings.add(code.placeOf(controller, action), messageOf(error));
    faulty.add(controller);
    refused.push(targetOf(controller, action));
  });
  provideTemplates(routes, templates);
  for (const route of routes) {
    try {
      checkTemplates([route], [], templates);
    } catch (error) {
      findings.add(code.placeOf(route.controller, route.action), messageOf(error));
      faulty.add(route.controller);
    }
  }

  const rules = [...compileRescues(application.rescues), ...routes.flatMap(({ rescues }) => rescues.flat())];
  const handlers = rules.flatMap(({ handler }) => (typeof handler === 'string' ? [] : handler));
  const views = rules.flatMap(({ handler }) => (typeof handler === 'string' ? handler : []));
  const all = [...routes, ...refused, ...handlers];
  const targets = new Map(all.map((each) => [`${each.controllerName}.${each.action}`, each]));
  return {
    controllers: leafSubclasses(classes, Controller),
    routes,
    refused,
    targets: [...targets.values()],
    rescueViews: [...new Set(['error', 'not-found', ...views])],
    hasRescueMethods: handlers.length > 0,
    faulty,
  };
}
