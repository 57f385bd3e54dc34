import { randomUUID } from 'node:crypto';
import { Layout, Rescue, SkipFilter } from '../http/actions/decorators.js';
import { ControllerName } from '../http/actions/routing-decorators.js';
import { Get } from '../http/actions/verbs.js';
import { Controller } from '../http/controller.js';
import type { RailkeepPackage } from '../http/packages.js';
import type { ActionResult } from '../http/results/action-result.js';
import type { TestClient } from './test-client.js';
import type { TestPage } from './test-page.js';

const PATH = '/_railkeep/component';

export interface ComponentUse {
  readonly name: string;
  readonly parameters: object;
  readonly sections: object | undefined;
  failure?: unknown;
}

const uses = new Map<string, ComponentUse>();

/** A page that holds one component and nothing else, so that it has a real request, helpers and services. */
@ControllerName('railkeep-testing')
@Layout(false)
@SkipFilter()
class ComponentStage extends Controller {
  @Get(`${PATH}/:use`)
  renderComponent(): object {
    return { ...this.#use };
  }

  keepFailure(error: unknown): ActionResult {
    this.#use.failure = error;
    return this.empty();
  }

  get #use(): ComponentUse {
    return uses.get(this.request.params.use!)!;
  }
}
Rescue(ComponentStage, 'keepFailure')(ComponentStage);

export const componentStage: RailkeepPackage = {
  root: new URL('../../templates/testing', import.meta.url),
  classes: [ComponentStage],
};

export async function renderComponent(
  client: TestClient,
  basePath: string,
  use: ComponentUse,
): Promise<TestPage> {
  const id = randomUUID();
  uses.set(id, use);
  const page = await client.get(`${basePath}${PATH}/${id}`).finally(() => uses.delete(id));
  if ('failure' in use) throw use.failure;
  return page;
}
