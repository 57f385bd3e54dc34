import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError } from '../errors.js';

/** Text by path from the application's root. */
export type Files = Record<string, string>;

export interface Changes {
  readonly files: Files;
  /** Existing files, as they are with the generator's lines added. */
  readonly edits?: Files;
  /** What to do next. */
  readonly advice?: string;
}

/** Writes all or nothing, and gives a line for each file. */
export function writeChanges(root: string, { files, edits = {} }: Changes, force: boolean): string[] {
  const undos: (() => void)[] = [];
  let current = '';
  try {
    const planned = Object.entries({ ...files, ...edits }).map(([file, text]) => {
      const path = join(root, (current = file));
      const before = statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
      return { file, path, text, before, isSame: before?.toString() === text };
    });
    const inTheWay = planned.filter(({ file, before, isSame }) => before && !isSame && !(file in edits));
    if (inTheWay.length > 0 && !force) {
      const list = inTheWay.map(({ file }) => `\n  ${file}`).join('');
      throw new CommandError(`Nothing was written, because these files exist. --force replaces them.${list}`);
    }
    return planned.map(({ file, path, text, before, isSame }) => {
      if (isSame) return `Kept     ${file}`;
      current = file;
      const made = mkdirSync(dirname(path), { recursive: true }) ?? path;
      undos.push(() =>
        before ? writeFileSync(path, before) : rmSync(made, { recursive: true, force: true }),
      );
      writeFileSync(path, text);
      if (!before) return `Wrote    ${file}`;
      return file in edits ? `Edited   ${file}` : `Replaced ${file}`;
    });
  } catch (cause) {
    if (cause instanceof CommandError) throw cause;
    for (const undo of undos.reverse()) attempt(undo);
    const { code } = cause as NodeJS.ErrnoException;
    throw new CommandError(`Nothing was written, because ${current} cannot be (${code}). Check its folder.`, {
      cause,
    });
  }
}

function attempt(undo: () => void): void {
  try {
    undo();
  } catch {
    // A file that could not be written cannot be written back either, and is as it was.
  }
}
