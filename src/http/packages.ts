import { isAbsolute, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { existsSync } from 'node:fs';
import { ConfigError } from '../support/errors.js';
import type { AbstractClass } from '../support/types.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import type { ViewComponent } from '../views/view-component.js';

/**
 * What another package adds to an application that lists it in `packages`.
 *
 * @example
 * export const blog: RailkeepPackage = { root: new URL('..', import.meta.url), classes: [PostsController] };
 */
export interface RailkeepPackage {
  /** The folder with its views/, layouts/, rescues/, components/ and public/. The application's files win. */
  readonly root?: string | URL;
  /** Controllers, services, installers, event handlers and models. */
  readonly classes?: readonly AbstractClass[];
  /** Helpers for every template. */
  readonly helpers?: readonly AbstractClass[];
  /** The classes of its components, by the name of their template. */
  readonly components?: Readonly<Record<string, AbstractClass<ViewComponent<never>>>>;
}

/** Adds the classes of `packages`, each as if it were in the application's own file for its kind. */
export function withPackages(
  own: readonly DiscoveredClass[],
  packages: readonly RailkeepPackage[],
  source: string,
): DiscoveredClass[] {
  const files = new Set(own.map(({ file }) => file.replace(/\.\w+$/, '')));
  const added = packages.flatMap(({ classes = [], helpers = [], components = {} }) => [
    ...classes.map((type) => ({ type, file: 'package.ts' })),
    ...helpers.map((type) => ({ type, file: posix.join(source, 'helpers/package.ts') })),
    ...Object.entries(components)
      .filter(([name]) => !files.has(`components/${name}`))
      .map(([name, type]) => ({ type, file: `components/${name}.ts` })),
  ]);
  return [...added, ...own];
}

export function packageRoots(packages: readonly RailkeepPackage[]): string[] {
  return packages.flatMap(({ root }) => {
    if (root === undefined) return [];
    const folder = String(root).startsWith('file:') ? fileURLToPath(root) : String(root);
    if (isAbsolute(folder) && existsSync(folder)) return [folder];
    throw new ConfigError(
      `A package's root, "${folder}", is not the absolute path of a folder. Write new URL('..', import.meta.url).`,
    );
  });
}
