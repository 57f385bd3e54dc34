import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { InvalidArgumentError } from '../support/errors.js';

interface Cost {
  /** The base-2 logarithm of scrypt's N. */
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

// 32 MiB for each hash: four at once, the size of Node's thread pool, fit a small server.
const COST: Cost = { ln: 15, r: 8, p: 3 };
const MOST_MEMORY = 512 * 1024 * 1024;
const SALT_BYTES = 16;
const KEY_BYTES = 32;

const PREFIX = `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$`;
const FORMAT = /^\$scrypt\$ln=(\d\d?),r=(\d\d?),p=(\d\d?)\$([A-Za-z\d+/]{11,})\$([A-Za-z\d+/]{22,})$/;

/**
 * A salted scrypt hash of a password, 88 characters long, which records its own cost.
 *
 * @example user.passwordHash = await hashPassword(password);
 */
export async function hashPassword(password: string): Promise<string> {
  if (typeof password !== 'string' || password === '') {
    throw new InvalidArgumentError('hashPassword needs text that is not empty. Validate the password first.');
  }
  const salt = randomBytes(SALT_BYTES);
  return `${PREFIX}${encode(salt)}$${encode(await derive(password, salt, KEY_BYTES, COST))}`;
}

/**
 * Whether `hash` was made from `password`. With no hash it takes as long to say no, so the time does not tell
 * whether an account exists.
 *
 * @example if (await verifyPassword(password, user?.passwordHash)) auth.login(user);
 */
export async function verifyPassword(
  password: string | null | undefined,
  hash: string | null | undefined,
): Promise<boolean> {
  const typed = typeof password === 'string' ? password : '';
  if (!hash) return derive(typed, Buffer.alloc(SALT_BYTES), KEY_BYTES, COST).then(() => false);
  const [, ln, r, p, salt, key] = FORMAT.exec(hash) ?? [];
  if (salt === undefined || key === undefined) {
    throw new InvalidArgumentError(
      'This is not a hash from hashPassword. Pass the typed password first, and the stored hash second.',
    );
  }
  const expected = Buffer.from(key, 'base64');
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  return timingSafeEqual(await derive(typed, Buffer.from(salt, 'base64'), expected.length, cost), expected);
}

/**
 * Whether `hash` was made at another cost than today's. If so, hash the password again at the next login.
 *
 * @example
 * ```ts
 * if (passwordNeedsRehash(user.passwordHash)) await user.update({ passwordHash: await hashPassword(password) });
 * ```
 */
export const passwordNeedsRehash = (hash: string): boolean => !hash.startsWith(PREFIX);

const encode = (bytes: Buffer): string => bytes.toString('base64').replaceAll('=', '');

function derive(password: string, salt: Buffer, length: number, { ln, r, p }: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: 2 ** ln, r, p, maxmem: MOST_MEMORY };
    // Keyboards differ in how they spell "é".
    scrypt(password.normalize('NFKC'), salt, length, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
