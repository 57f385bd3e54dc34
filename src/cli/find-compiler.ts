import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CONFIG_FILE } from '../application/project.js';
import { CommandError } from './errors.js';

/** The path of the application's own tsc. */
export function findCompiler(root: string): string {
  try {
    const manifest = createRequire(join(root, CONFIG_FILE)).resolve('typescript/package.json');
    return join(dirname(manifest), 'bin', 'tsc');
  } catch (cause) {
    throw new CommandError('This needs TypeScript. Run "npm install --include=dev" first.', { cause });
  }
}
