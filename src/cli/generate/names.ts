import { pascalCase } from '../../support/naming.js';
import { CommandError } from '../errors.js';

// PostgreSQL cuts names at 63 bytes, and a plural or "_id" is added.
const LONGEST = 50;

// A class of one of these names would hide the global that generated code, or its decorator metadata, relies on.
const GLOBALS = new Set(
  'Array BigInt Boolean Date Function Number Object Promise Reflect String Symbol TextEncoder Uint8Array'.split(
    ' ',
  ),
);

/** Refuses what cannot become a name in code, in a URL and in the database. */
export function checkName(kind: string, typed: string): string {
  const name = typed.trim();
  const refuse = (problem: string): never => {
    throw new CommandError(`"${typed.slice(0, 60)}" cannot name ${kind}: ${problem}.`);
  };
  const [stray] = /[^\w -]/u.exec(name) ?? [];
  if (stray === ':') refuse('it has ":". The name comes first, and then any fields');
  if (stray !== undefined) refuse(`it has "${stray}". Use the letters A to Z, digits, "-" and "_"`);
  if (!/^[ _-]*[a-z]/i.test(name)) refuse('it must start with a letter');
  if (name.length > LONGEST) refuse(`it has more than ${LONGEST} characters`);
  return name;
}

/** The class name for what was typed in any case, after `adjust`. */
export function className(kind: string, typed: string, adjust = (name: string): string => name): string {
  const name = adjust(pascalCase(checkName(kind, typed)));
  if (!GLOBALS.has(name)) return name;
  throw new CommandError(
    `"${typed}" cannot name ${kind}: ${name} is a class of JavaScript's own. Add a word to it.`,
  );
}

/** For `adjust`: a name without its kind at the end, unless that is all of it. */
export const without =
  (suffix: string) =>
  (name: string): string =>
    name.replace(new RegExp(`(?<=.)${suffix}$`), '');
