import { readFileSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect, stripVTControlCharacters } from 'node:util';
import { decodeText } from '../support/decode-text.js';
import { isFileWithin } from '../support/files.js';
import { TemplateError } from '../views/errors.js';
import { clip, type Masker } from './masker.js';
import type { Excerpt, Failure, StackFrame } from './trace.js';

const MOST_CAUSES = 8;
const MOST_FRAMES = 50;
const LINES_AROUND = 5;
const LONGEST_LINE = 240;
const LONGEST_MESSAGE = 4000;

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):\d+\)?$/gm;
const FRAMEWORK = fileURLToPath(new URL('..', import.meta.url));

interface Location {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly isOwn: boolean;
}

/** An error and then its causes, each with the application's line as that is now. */
export function describeFailures(error: unknown, root: string, masker: Masker): Failure[] {
  const chain = new Set([error]);
  for (const each of chain) {
    if (!(each instanceof Error)) continue;
    const causes = [each.cause ?? [], each instanceof AggregateError ? each.errors : []].flat();
    for (const cause of causes) if (chain.size < MOST_CAUSES) chain.add(cause);
  }
  return [...chain].map((each) => describe(each, root, masker));
}

function describe(error: unknown, root: string, masker: Masker): Failure {
  const tidy = (text: string): string => clip(masker.scrub(stripVTControlCharacters(text)), LONGEST_MESSAGE);
  if (!(error instanceof Error)) {
    const message = tidy(typeof error === 'string' ? error : inspect(error, { depth: -1 }));
    return { name: 'A value that is not an Error', code: undefined, message, excerpt: undefined, frames: [] };
  }
  const isTemplate = error instanceof TemplateError;
  const locations = isTemplate ? templatesOf(error) : stackOf(error, root);
  const own = locations.find(({ isOwn }) => isOwn);
  return {
    name: error.constructor.name || error.name,
    code: 'code' in error && typeof error.code === 'string' ? tidy(error.code) : undefined,
    message: tidy(isTemplate ? error.problem : String(error.message)),
    excerpt: own && excerptAt(own, root),
    frames: locations.slice(0, MOST_FRAMES).map(({ name, file, line, isOwn }): StackFrame => {
      return { name: clip(name, LONGEST_LINE), place: clip(`${file}:${line}`, LONGEST_LINE), isOwn };
    }),
  };
}

function templatesOf(error: TemplateError): Location[] {
  return [error, ...error.includedFrom].map(({ file, line }, index) => {
    return { name: index === 0 ? 'template' : 'included from', file, line, isOwn: true };
  });
}

function stackOf(error: Error, root: string): Location[] {
  // The message may hold a visitor's text, which must not pass for a frame.
  const stack = String(error.stack).replace(error.message, '');
  return [...stack.matchAll(FRAME)]
    .filter(([, , place]) => !place!.startsWith('compiled:'))
    .map(([, name = '', place = '', line]) => {
      const path = place.startsWith('file:///') ? pathOf(place) : place;
      return { name, line: Number(line), ...shorten(path, root) };
    });
}

function pathOf(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}

function shorten(path: string, root: string): Pick<Location, 'file' | 'isOwn'> {
  const from = (folder: string): string => relative(folder, path).replaceAll(sep, '/');
  if (path.startsWith(FRAMEWORK)) return { file: `railkeep/${from(FRAMEWORK)}`, isOwn: false };
  const [, inPackage] = /.*[\\/]node_modules[\\/](.*)/.exec(path) ?? [];
  if (inPackage !== undefined) return { file: inPackage, isOwn: false };
  const isOwn = isAbsolute(path) && !from(root).startsWith('..');
  return { file: isOwn ? from(root) : path, isOwn };
}

/** Only code and templates are read, and only from within the application. */
function excerptAt({ file, line }: Location, root: string): Excerpt | undefined {
  if (!/\.(?:eta|[cm]?[jt]s)$/.test(file) || !isFileWithin(root, file)) return undefined;
  const firstLine = Math.max(line - LINES_AROUND, 1);
  const lines = (textOf(join(root, file)) ?? '')
    .trimEnd()
    .split(/\r\n?|\n/)
    .slice(firstLine - 1, line + LINES_AROUND);
  return { file, line, firstLine, lines: lines.map((text) => clip(text, LONGEST_LINE)) };
}

function textOf(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path));
  } catch {
    // An editor may be replacing the file.
    return undefined;
  }
}
