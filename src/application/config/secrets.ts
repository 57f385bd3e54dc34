import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ConfigError } from '../../support/errors.js';
import { type Mode, variable } from './environment.js';

const SHORTEST = 32;
const FEWEST_DISTINCT = 8;
const MAKE_ONE = `node -p "crypto.randomBytes(32).toString('base64url')"`;

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** APP_SECRET, then the one that it replaced, if that is still given. */
export function secretsFor(mode: Mode, root: string): string[] {
  if (mode === 'test') return [newSecret()];
  const read = mode === 'production' ? strongSecret : variable;
  const current = read('APP_SECRET') ?? developmentSecret(root);
  return variable('PREVIOUS_APP_SECRET') ? [current, read('PREVIOUS_APP_SECRET')!] : [current];
}

function strongSecret(name: string): string {
  const secret = variable(name) ?? '';
  const fault = faultOf(secret);
  if (fault === undefined) return secret;
  throw new ConfigError(
    `${name} ${fault}. It protects every session, so production needs a strong one. Make one with\n\n` +
      `  ${MAKE_ONE}\n\nand set it as ${name} in the environment or in .env.`,
  );
}

function faultOf(secret: string): string | undefined {
  if (secret === '') return 'is not set';
  if (secret.length < SHORTEST) return `is shorter than ${SHORTEST} characters`;
  const repeats = (secret + secret).indexOf(secret, 1) < SHORTEST / 2;
  return repeats || new Set(secret).size < FEWEST_DISTINCT ? 'is too easy to guess' : undefined;
}

// Kept in a file, so that a restart logs nobody out.
function developmentSecret(root: string): string {
  const file = join(root, '.railkeep', 'development-secret');
  const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (kept !== '') return kept;
  const secret = newSecret();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, secret, { mode: 0o600 });
  return secret;
}
