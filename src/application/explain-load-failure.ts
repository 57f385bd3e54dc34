import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { RailkeepError } from '../support/railkeep-error.js';
import { SourceError } from './errors.js';

const HINTS: readonly [RegExp, string][] = [
  [
    /does not provide an export named/,
    'If that is a type or an interface, import it with "import type". Otherwise check its spelling.',
  ],
  [
    /before initialization|Class extends value undefined/,
    "Two files import each other, and one uses the other's class as it loads. Name a related class as " +
      '"() => Type", and give a relation the type Ref<Type> or Collection<Type>.',
  ],
];

/** Says which of the application's files could not be imported, where and why. */
export function explainLoadFailure(cause: unknown, file: string, root: string): RailkeepError {
  if (cause instanceof RailkeepError) return cause;
  const reason = stripVTControlCharacters(cause instanceof Error ? cause.message : String(cause));
  const place = placeOf(cause, root);
  const hint = HINTS.find(([pattern]) => pattern.test(reason))?.[1];
  const lines = [`Cannot load ${file}: ${fromRoot(reason, root).trim()}`, place && `  in ${place}`, hint];
  return new SourceError(lines.filter(Boolean).join('\n'), { cause });
}

/** The innermost line of the application's own code that an error passed through, such as `src/a.ts:3`. */
export function placeOf(error: unknown, root: string): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? '').replace(error.message, '') : '';
  const marked = fromRoot(stack, root, '\0');
  // oxlint-disable-next-line no-control-regex -- no path holds a NUL, so it can stand for the root
  return /\0(?!node_modules|dist\b|bin\b)([^\n]+?:\d+)/.exec(marked)?.[1];
}

function fromRoot(text: string, root: string, mark = ''): string {
  return text.replaceAll(`${pathToFileURL(root).href}/`, mark).replaceAll(root + sep, mark);
}
