import type { UploadedFile } from '../../http/bodies/uploaded-file.js';
import { oneOf } from '../../validation/one-of.js';
import type { FileMember } from '../shape/members.js';
import type { Binding, Job } from './binding.js';

const UNITS = [
  ['GB', 1e9, 2 ** 30],
  ['MB', 1e6, 2 ** 20],
  ['kB', 1e3, 2 ** 10],
] as const;

/** A size as its author will have meant it: both 2,000,000 and 2 * 1024 * 1024 are "2 MB". */
function sizeText(bytes: number): string {
  for (const [unit, ...sizes] of UNITS) {
    const size = sizes.find((each) => bytes % each === 0);
    if (size !== undefined) return `${bytes / size} ${unit}`;
  }
  return `${bytes} bytes`;
}

function isAccepted({ name, type }: UploadedFile, pattern: string): boolean {
  if (pattern.startsWith('.')) return name.toLowerCase().endsWith(pattern);
  // An SVG can hold a script, so it has to be asked for by name.
  if (pattern.endsWith('/*')) return type.startsWith(pattern.slice(0, -1)) && type !== 'image/svg+xml';
  return type === pattern;
}

function problemOf(file: UploadedFile, { maxBytes, accept }: FileMember): string | undefined {
  if (maxBytes !== undefined && file.size > maxBytes) return `must be no larger than ${sizeText(maxBytes)}`;
  if (accept.length === 0 || accept.some((pattern) => isAccepted(file, pattern.toLowerCase())))
    return undefined;
  return `must be a file of type ${oneOf(accept)}`;
}

/** A file control that was left empty changes nothing. */
export function bindFiles(binding: Binding, member: FileMember, { holder, input }: Job): void {
  const files = [...input.files, ...input.entries.flatMap(([, child]) => child.files)];
  const reject = (problem: string): void => binding.reject(holder, member, '', problem);
  // A form that is not multipart posts only the file's name.
  if (files.length === 0) return input.texts.length > 0 ? reject('must be an uploaded file') : undefined;
  if (files.length > 1 && !member.many) return reject('must be given only once');
  const problem = files.map((file) => problemOf(file, member)).find((each) => each !== undefined);
  if (problem !== undefined) return reject(problem);
  Reflect.set(holder, member.name, member.many ? files : files[0]);
}
