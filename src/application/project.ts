import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AppConfig } from './config/app-config.js';
import { checkConfig, sourceFolder } from './config/check-config.js';
import { loadEnvFile } from './config/env-file.js';
import type { Mode } from './config/environment.js';
import { ApplicationNotFoundError } from './errors.js';
import { explainLoadFailure } from './explain-load-failure.js';
import { findSourceFiles, type SourceFiles } from './source-files.js';

export const CONFIG_FILE = 'app.config.ts';
export const BUILD_FOLDER = 'build';
/** Written last, so a build that was interrupted does not count. */
export const BUILD_MARK = `${BUILD_FOLDER}/.railkeep-build`;

export type Exports = Record<string, unknown>;

export interface ProjectOptions {
  readonly root: string;
  readonly mode: Mode;
  /** Whether to load the compiled code in build/, as opposed to the TypeScript. */
  readonly built?: boolean;
  /** Imports a module by its absolute path. A test runner gives its own, to share classes with the tests. */
  readonly importFile?: ((file: string) => Promise<Exports>) | undefined;
}

/** An application's folder and settings. Of its code, only app.config.ts has been loaded. */
export interface Project {
  readonly root: string;
  readonly mode: Mode;
  readonly config: AppConfig;
  /** The folder of the TypeScript, from the root. */
  readonly source: string;
  readonly files: SourceFiles;
  /** Imports one of `files`. */
  load(file: string): Promise<Exports>;
}

/** The application that `start` is in. */
export function findRoot(start: string): string {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG_FILE)) || existsSync(join(folder, BUILD_MARK))) return folder;
    if (folder !== dirname(folder)) continue;
    throw new ApplicationNotFoundError(
      `${start} is not inside a Railkeep application: neither it nor a folder above it has ${CONFIG_FILE}. ` +
        'Change to your application\'s folder, or make one with "railkeep new <dir>".',
    );
  }
}

/** Loads .env and app.config.ts, and lists the application's code. */
export async function openProject(options: ProjectOptions): Promise<Project> {
  const { root, mode, built = false, importFile = (file) => import(pathToFileURL(file).href) } = options;
  if (built && !existsSync(join(root, BUILD_MARK))) {
    throw new ApplicationNotFoundError(
      'The application has not been built. Run "npm run build" first, or "npm run dev" while you work on it.',
    );
  }
  const folder = built ? join(root, BUILD_FOLDER) : root;
  const load = (file: string): Promise<Exports> =>
    importFile(join(folder, file)).catch((error: unknown) => {
      throw explainLoadFailure(error, file, root);
    });

  loadEnvFile(root);
  const config = checkConfig((await load(built ? 'app.config.js' : CONFIG_FILE)).default);
  const source = sourceFolder(config.source);
  if (!built && config.source !== undefined && !existsSync(join(root, source))) {
    throw new ApplicationNotFoundError(`There is no folder "${source}". Correct "source" in ${CONFIG_FILE}.`);
  }
  return { root, mode, config, source, files: findSourceFiles(folder, source), load };
}
