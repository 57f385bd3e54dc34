import { realpathSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUILD_FOLDER, findRoot } from '../../application/project.js';
import { enterProjectAsGuest } from '../enter-project.js';
import { CommandError } from '../errors.js';
import { warn } from '../output.js';
import { withApplication } from '../with-application.js';

export async function run(file: string, args: string[]): Promise<void> {
  const startedIn = process.cwd();
  const root = findRoot(startedIn);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new CommandError(`There is no file ${file} in ${startedIn}. Give the path of a script.`);
  }
  const script = realpathSync(file);
  // The script and the application must load the same copy of each class.
  const built = script.startsWith(join(root, BUILD_FOLDER) + sep);
  const project = await enterProjectAsGuest({ built });

  const name = relative(built ? join(root, BUILD_FOLDER) : root, script).replaceAll(sep, '/');
  const modules = project.files.modules.filter((module) => module !== name);
  if (modules.length < project.files.modules.length) {
    warn(`Every boot imports ${name}, so the server would run it too. Move it to scripts/.`);
  }
  await withApplication({ ...project, files: { ...project.files, modules } }, args, async (context) => {
    process.chdir(startedIn);
    process.argv = [process.execPath, script, ...args];
    const { default: main } = await import(pathToFileURL(script).href);
    if (typeof main === 'function') await main(context);
  });
}
