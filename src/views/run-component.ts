import { andThen } from '../support/and-then.js';
import type { Awaitable } from '../support/types.js';
import type { Rendering } from './component-cache.js';
import { bindParameters } from './component-param.js';
import { ComponentError } from './errors.js';
import { fillBlock, joined, type Page, type PageContext } from './page.js';

type Data = Record<string, unknown>;

/** Runs a component's class, if it has one, and then `render` for its template, unless that is cached. */
export function runComponent<Context extends PageContext>(
  page: Page<Context>,
  name: string,
  given: Data,
  render: (page: Page<Context>, data: Data) => Awaitable<string>,
): Awaitable<string> {
  const { setup, context, scope } = page;
  const logic = setup.components.get(name);
  if (logic === undefined) return render(page, { ...context.bag, ...given });

  const component = scope.resolve(logic.type);
  const parameters = bindParameters(name, component, logic.parameters, given);
  const renderOn = (target: Page<Context>): Awaitable<string> =>
    andThen(component.data(parameters), (added) =>
      render(target, { ...context.bag, ...parameters, ...added }),
    );

  return andThen(component.cacheKey?.(parameters), (ownKey) => {
    if (ownKey === undefined || ownKey === null) return renderOn(page);
    if (typeof ownKey !== 'string')
      throw new ComponentError(`${logic.type.name}.cacheKey must give text, or undefined for no caching.`);
    const key = JSON.stringify([name, ownKey, page.kind, context.locale?.tag, context.locale?.timeZone]);
    const kept = setup.cache?.get(key);
    if (kept !== undefined) return replay(page, kept);

    const apart: Page<Context> = { ...page, blocks: undefined };
    return andThen(renderOn(apart), (markup) =>
      andThen(joined([markup, ...[...(apart.blocks?.values() ?? [])].flat()]), (everything) => {
        if (context.holdsSecret?.(everything)) throw leaked(name);
        const rendering = { markup, blocks: apart.blocks };
        setup.cache?.set(key, rendering, component.cacheSeconds ?? DEFAULT_SECONDS);
        return replay(page, rendering);
      }),
    );
  });
}

const DEFAULT_SECONDS = 60;

function replay<Context extends PageContext>(page: Page<Context>, { markup, blocks }: Rendering): string {
  for (const [name, parts] of blocks ?? []) for (const part of parts) fillBlock(page, name, part);
  return markup;
}

function leaked(name: string): ComponentError {
  return new ComponentError(
    `The component "${name}" is cached, but holds this visitor's CSRF token or script nonce, which others ` +
      'would then be given. Move its form or inline script outside it, or remove its cacheKey.',
  );
}
