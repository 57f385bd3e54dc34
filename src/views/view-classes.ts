import { parse } from 'acorn';
import { posix } from 'node:path';
import { declaredLifetime } from '../container/decorators.js';
import { leafSubclasses } from '../container/leaf-subclasses.js';
import { camelCase } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import { parametersOf, type DeclaredParameters } from './component-param.js';
import type { DiscoveredClass } from './discovered-class.js';
import { ViewDefinitionError } from './errors.js';
import { CORE_HELPERS } from './template-helper.js';
import { ViewComponent } from './view-component.js';

/** The application's classes that templates use, by the name that templates know them by. */
export interface ViewClasses {
  readonly helpers: ReadonlyMap<string, AbstractClass>;
  readonly components: ReadonlyMap<string, ComponentLogic>;
}

export interface ComponentLogic {
  readonly type: AbstractClass<ViewComponent>;
  readonly parameters: DeclaredParameters;
}

export function logicOf(type: AbstractClass<ViewComponent<never>>): ComponentLogic {
  const parameters = parametersOf(type);
  if (parameters.size > 0 && (declaredLifetime(type) ?? 'transient') !== 'transient') {
    throw new ViewDefinitionError(
      `${type.name} keeps its parameters in fields, so each use needs an instance of its own. Make it @Transient().`,
    );
  }
  return { type: type as AbstractClass<ViewComponent>, parameters };
}

// An application's helper may replace any other built-in one, so adding one breaks no application.
const RESERVED = ['it', ...CORE_HELPERS];

const COMPONENT_FILE = /^components\/(.+)\.\w+$/;

/** `DatesHelper` and `Dates` are both `dates`. */
const helperNameOf = (type: AbstractClass): string => camelCase(type.name.replace(/(?<=.)Helper$/, ''));

export function findHelpers(classes: readonly DiscoveredClass[], source: string): ViewClasses['helpers'] {
  const folder = posix.join(source, 'helpers/');
  return helpersByName(classes.filter(({ file }) => file.startsWith(folder)).map(({ type }) => type));
}

export function helpersByName(types: readonly AbstractClass[]): ViewClasses['helpers'] {
  const helpers = new Map<string, AbstractClass>();
  for (const type of types) {
    const name = helperNameOf(type);
    if (RESERVED.includes(name) || !isVariableName(name)) {
      throw new ViewDefinitionError(
        `The helper ${type.name} would be "${name}" in templates, where that name is taken or cannot be a ` +
          'variable. Rename the class.',
      );
    }
    claim(helpers, name, type, 'helper');
  }
  return helpers;
}

export function findComponents(
  classes: readonly DiscoveredClass[],
  hasTemplate: (component: string) => boolean,
): Map<string, ComponentLogic> {
  const candidates = classes.flatMap(({ type, file }) => {
    const name = COMPONENT_FILE.exec(file)?.[1];
    return name === undefined ? [] : [{ type, name }];
  });
  const paired = candidates.filter(({ name }) => hasTemplate(name));
  const components = new Map<string, AbstractClass<ViewComponent>>();
  for (const { type, name } of paired) if (isComponent(type)) claim(components, name, type, 'component');

  const stray = paired.find(({ name }) => !components.has(name));
  if (stray !== undefined) {
    throw new ViewDefinitionError(
      `${stray.type.name} is beside components/${stray.name}.eta, so write "class ${stray.type.name} extends ViewComponent".`,
    );
  }
  const types = candidates.map(({ type }) => type);
  const unused = leafSubclasses(types, ViewComponent).find(
    (type) => 'data' in type.prototype && !paired.some((each) => each.type === type),
  );
  if (unused !== undefined) {
    const { name } = candidates.find(({ type }) => type === unused)!;
    throw new ViewDefinitionError(
      `The component ${unused.name} has no template. Create components/${name}.eta.`,
    );
  }
  return new Map([...components].map(([name, type]) => [name, logicOf(type)]));
}

const isComponent = (type: AbstractClass): type is AbstractClass<ViewComponent> =>
  type.prototype instanceof ViewComponent;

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
