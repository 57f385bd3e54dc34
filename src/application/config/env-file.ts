import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError } from '../../support/errors.js';
import { decodeText } from '../../support/decode-text.js';

// Node's own parser keeps a byte-order mark in the first name, cuts a password at "#", and skips bad lines.
const BLANK = /[^\S\n]*(?:#.*)?(?:\n|$)/y;
const NAME = /[^\S\n]*(?:export\s+)?([A-Za-z_][\w.-]*)[^\S\n]*=/y;
const QUOTED = /[^\S\n]*(?:"((?:[^"\\]|\\[^])*)"|'([^']*)')/y;
const BARE = /(?![^\S\n]*["'])(.*?)(?=[^\S\n]#|\n|$)/y;
const ESCAPES: Record<string, string> = { n: '\n', '"': '"', '\\': '\\' };

/** Adds the variables of the application's .env to the environment. One that is set already stays. */
export function loadEnvFile(root: string): void {
  const bytes = readIfThere(join(root, '.env'));
  if (bytes === undefined) return;
  const text = decodeText(bytes);
  if (text === undefined || text.includes('\0')) {
    throw new ConfigError('.env is not in an encoding that can be read. Save it as UTF-8.');
  }
  for (const [name, value] of parseEnv(text)) process.env[name] ??= value;
}

export function parseEnv(source: string): Map<string, string> {
  const text = source.replace(/\r\n?/g, '\n');
  const variables = new Map<string, string>();
  let position = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    position += match?.[0].length ?? 0;
    return match;
  };
  while (position < text.length) {
    const start = position;
    if (take(BLANK)) continue;
    const name = take(NAME)?.[1];
    const quoted = take(QUOTED);
    const value = quoted ? (quoted[2] ?? unescape(quoted[1]!)) : take(BARE)?.[1]?.trim();
    if (name === undefined || value === undefined || !take(BLANK)) {
      const line = text.slice(0, start).split('\n').length;
      throw new ConfigError(`Line ${line} of .env cannot be read. Write NAME=value, and close any quotes.`);
    }
    variables.set(name, value);
  }
  return variables;
}

const unescape = (text: string): string =>
  text.replace(/\\(.)/g, (all, next: string) => ESCAPES[next] ?? all);

function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    // A folder of this name is usually a Python environment.
    if (code === 'ENOENT' || code === 'EISDIR') return undefined;
    throw new ConfigError(`Cannot read ${file} (${code}). Check its owner and permissions.`, { cause });
  }
}
