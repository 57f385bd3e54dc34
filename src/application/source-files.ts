import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const CODE = /\.m?[jt]s$/;
const NOT_RUN = /\.(?:d|test|spec)\.m?[jt]s$/;
const SKIPPED_FOLDERS = new Set(['node_modules', '__tests__', '__mocks__']);

/** An application's code by its use, as paths from the root with forward slashes. */
export interface SourceFiles {
  /** The files whose classes are discovered. */
  readonly modules: readonly string[];
  readonly migrations: readonly string[];
  readonly seed: string | undefined;
}

export function findSourceFiles(folder: string, source: string): SourceFiles {
  const own = codeUnder(folder, source);
  const isIn = (file: string, ...names: string[]): boolean =>
    names.some((name) => file.startsWith(`${source}/${name}/`));
  const seed = own.find((file) => file.replace(CODE, '') === `${source}/seed`);
  const modules = own.filter((file) => file !== seed && !isIn(file, 'migrations', 'seeds', 'test', 'tests'));
  return {
    modules: [...modules, ...codeUnder(folder, 'components')],
    migrations: own.filter((file) => isIn(file, 'migrations')),
    seed,
  };
}

function codeUnder(root: string, folder: string): string[] {
  if (!existsSync(join(root, folder))) return [];
  const names = readdirSync(join(root, folder)).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => {
    const path = `${folder}/${name}`;
    const entry = statSync(join(root, path), { throwIfNoEntry: false });
    if (entry?.isDirectory()) return SKIPPED_FOLDERS.has(name) ? [] : codeUnder(root, path);
    return entry !== undefined && CODE.test(name) && !NOT_RUN.test(name) ? [path] : [];
  });
}
