import { posix } from 'node:path';
import type { Migration } from '../database/migrations/migration.js';
import { withPackages } from '../http/packages.js';
import { isRecordClass } from '../record/mapping/declarations.js';
import type { AbstractClass } from '../support/types.js';
import type { DiscoveredClass } from '../views/discovered-class.js';
import { SourceError } from './errors.js';
import type { Project } from './project.js';

// What each compiler calls the class of "export default class {}".
const NO_NAME = /^(?:_?default(?:_\d+)?|__vite_ssr_export_default__|)$/;

/** Every class that the application exports, once for each file that exports it, and those of its packages. */
export async function discoverClasses(project: Project): Promise<DiscoveredClass[]> {
  const classes: DiscoveredClass[] = [];
  // One at a time, so that modules run in the same order at every boot.
  for (const file of project.files.modules) {
    for (const type of new Set(Object.values(await project.load(file)).filter(isClass))) {
      if (NO_NAME.test(type.name)) {
        throw new SourceError(
          `${file} exports a class with no name. Name it: URLs and tables are named after it.`,
        );
      }
      classes.push({ type, file });
    }
  }
  return withPackages(classes, project.config.packages ?? [], project.source);
}

export function modelsAmong(classes: readonly DiscoveredClass[]): AbstractClass[] {
  return [...new Set(classes.map(({ type }) => type))].filter(isRecordClass);
}

export function loadMigrations(project: Project): Promise<Migration[]> {
  const loading = project.files.migrations.map(async (file) => {
    return { ...(await project.load(file)), name: posix.parse(file).name } as Migration;
  });
  return Promise.all(loading);
}

function isClass(value: unknown): value is AbstractClass {
  return typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));
}
