import { relative, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { warn } from '../output.js';

const UNWATCHED =
  /(?:^|\/)(?:node_modules(?:\/|$)|\.(?!env$))|^(?:build|dist|coverage|tests?|tmp|vendor|scripts)(?:\/|$)/;
const TEST = /\.(?:test|spec)\.\w+$/;
const CODE = /\.[cm]?[jt]s$|^(?:\.env|package\.json|tsconfig\.json)$|^locales\//;

/** `code` needs a restart. A `page` file is read afresh by each request, so only the browser reloads. */
export type Change = 'code' | 'page';

function changeFor(file: string, source: string): Change | undefined {
  if (file.startsWith('public/') || file.endsWith('.eta')) return 'page';
  if (TEST.test(file)) return undefined;
  // JSON elsewhere may be data that the application itself writes.
  return CODE.test(file) || (file.startsWith(`${source}/`) && file.endsWith('.json')) ? 'code' : undefined;
}

export async function watchFiles(
  root: string,
  source: () => string,
  listener: (change: Change, file: string) => void,
): Promise<FSWatcher> {
  const nameOf = (path: string): string => relative(root, path).replaceAll(sep, '/');
  const watcher = watch(root, { ignoreInitial: true, ignored: (path) => UNWATCHED.test(nameOf(path)) });
  watcher.on('error', (error) => warn(`Some edits may go unnoticed: ${String(error)}`));
  watcher.on('all', (event, path) => {
    const change = event.endsWith('Dir') ? undefined : changeFor(nameOf(path), source());
    if (change !== undefined) listener(change, nameOf(path));
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return watcher;
}
