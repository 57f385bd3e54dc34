import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

/** Whether `name` is a file inside `folder`, with no part that is empty or starts with a dot. */
export function isFileWithin(folder: string, name: string): boolean {
  if (/[\\\p{Cc}\p{Cs}]/u.test(name)) return false;
  if (name.split('/').some((part) => part === '' || part.startsWith('.'))) return false;
  try {
    return statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // Such as a name that is too long, or one that goes through a file.
    return false;
  }
}

/** All that is below `folder`, in order and with forward slashes; nothing if it does not exist. */
export function listFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll(sep, '/'))
    .sort();
}
