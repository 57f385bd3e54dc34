import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadEnvFile } from '../application/config/env-file.js';
import { type Mode, variable } from '../application/config/environment.js';
import { findRoot, openProject, type Project } from '../application/project.js';
import { joinSharedDatabases } from '../application/shared-database/join-shared-databases.js';
import { CommandError } from './errors.js';

export interface EnterOptions {
  /** Default: `production` if NODE_ENV says so, else `development`. */
  readonly mode?: Mode;
  /** Whether to load build/. Default: in production. */
  readonly built?: boolean;
}

/** Makes the application around the working folder this process's own, and loads its config. */
export async function enterProject(options: EnterOptions = {}): Promise<Project> {
  const root = findRoot(process.cwd());
  process.chdir(root);
  loadEnvFile(root);
  const mode = options.mode ?? (variable('NODE_ENV') === 'production' ? 'production' : 'development');
  const built = options.built ?? mode === 'production';
  process.env.NODE_ENV = mode;
  // Before the compiler's hooks, which make each import slower.
  await import('../index.js');
  if (built) process.setSourceMapsEnabled(true);
  else await loadCompiler(root);
  return openProject({ root, mode, built });
}

/** As `enterProject`, for a command that uses the databases, perhaps while `railkeep dev` has them open. */
export async function enterProjectAsGuest(options?: EnterOptions): Promise<Project> {
  const project = await enterProject(options);
  joinSharedDatabases();
  return project;
}

/** Lets Node import TypeScript. Unlike esbuild, this compiler records the parameter types that tsc does. */
async function loadCompiler(root: string): Promise<void> {
  if (!existsSync(join(root, 'tsconfig.json'))) {
    throw new CommandError(`${root} has no tsconfig.json. Copy the one that "railkeep new" writes.`);
  }
  // In a variable, because the module has no types.
  const hooks = '@oxc-node/core/register';
  await import(hooks);
}
