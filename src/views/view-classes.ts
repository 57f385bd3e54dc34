import { parse } from 'acorn';
import { posix } from 'node:path';
import { leafSubclasses } from '../container/leaf-subclasses.js';
import { camelCase } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import type { DiscoveredClass } from './discovered-class.js';
import { ViewDefinitionError } from './errors.js';
import { CORE_HELPERS } from './template-helper.js';
import { ViewComponent } from './view-component.js';

/** The application's classes that templates use, by the name that templates know them by. */
export interface ViewClasses {
  readonly helpers: ReadonlyMap<string, AbstractClass>;
  readonly components: ReadonlyMap<string, AbstractClass<ViewComponent>>;
}

// An application's helper may replace any other built-in one, so adding one breaks no application.
const RESERVED = ['it', ...CORE_HELPERS];

const COMPONENT_FILE = /^components\/(.+)\.\w+$/;

/** `DatesHelper` and `Dates` are both `dates`. */
const helperNameOf = (type: AbstractClass): string => camelCase(type.name.replace(/(?<=.)Helper$/, ''));

export function findHelpers(classes: readonly DiscoveredClass[], source: string): ViewClasses['helpers'] {
  const folder = posix.join(source, 'helpers/');
  const helpers = new Map<string, AbstractClass>();
  for (const { type, file } of classes) {
    if (!file.startsWith(folder)) continue;
    const name = helperNameOf(type);
    if (RESERVED.includes(name) || !isVariableName(name)) {
      throw new ViewDefinitionError(
        `The helper ${type.name} in ${file} would be "${name}" in templates, where that name is taken or ` +
          'cannot be a variable. Rename the class.',
      );
    }
    claim(helpers, name, type, 'helper');
  }
  return helpers;
}

export function findComponents(
  classes: readonly DiscoveredClass[],
  hasTemplate: (component: string) => boolean,
): ViewClasses['components'] {
  const types = classes.map(({ type }) => type);
  const leaves = new Set<AbstractClass>(leafSubclasses(types, ViewComponent));
  const components = new Map<string, AbstractClass<ViewComponent>>();
  for (const { type, file } of classes) {
    const name = COMPONENT_FILE.exec(file)?.[1];
    if (name === undefined || !(type.prototype instanceof ViewComponent)) continue;
    if (hasTemplate(name)) claim(components, name, type as AbstractClass<ViewComponent>, 'component');
    else if (leaves.has(type) && typeof type.prototype.data === 'function') {
      throw new ViewDefinitionError(
        `The component ${type.name} has no template. Create components/${name}.eta.`,
      );
    }
  }
  return components;
}

function claim<T extends AbstractClass>(taken: Map<string, T>, name: string, type: T, kind: string): void {
  const rival = taken.get(name);
  if (rival !== undefined && rival !== type) {
    throw new ViewDefinitionError(
      `${rival.name} and ${type.name} would both be the ${kind} "${name}". Rename or move one of them.`,
    );
  }
  taken.set(name, type);
}

function isVariableName(name: string): boolean {
  try {
    parse(`const ${name} = 0`, { ecmaVersion: 'latest', sourceType: 'module' });
    return true;
  } catch {
    return false;
  }
}
