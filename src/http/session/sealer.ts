import { createCipheriv, createDecipheriv, createSecretKey, hkdfSync, type KeyObject } from 'node:crypto';
import { ConfigError } from '../../support/errors.js';
import { fillRandom } from '../random-bytes.js';

const VERSION = 'v1.';
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/** A key for each secret. Each purpose has its own, so what was made for one is worthless for another. */
export function deriveKeys(secrets: readonly string[], purpose: string): KeyObject[] {
  if (secrets.length === 0 || secrets.some((secret) => typeof secret !== 'string' || secret === '')) {
    throw new ConfigError('Cookies and tokens need a secret that is not empty. Set APP_SECRET.');
  }
  return secrets.map((secret) =>
    createSecretKey(Buffer.from(hkdfSync('sha256', secret, '', `railkeep ${purpose} v1`, 32))),
  );
}

/** Encrypts and authenticates text, as `v1.` and then the IV, ciphertext and tag in base64url. */
export class Sealer {
  readonly #keys: readonly KeyObject[];

  constructor(secrets: readonly string[], purpose: string) {
    this.#keys = deriveKeys(secrets, purpose);
  }

  /** The length of what `seal` would give, without the cost of sealing. */
  static sealedLength(text: string): number {
    return VERSION.length + Math.ceil(((IV_BYTES + Buffer.byteLength(text) + TAG_BYTES) * 4) / 3);
  }

  seal(text: string): string {
    const iv = fillRandom(Buffer.allocUnsafe(IV_BYTES));
    const cipher = createCipheriv(CIPHER, this.#keys[0]!, iv);
    const sealed = Buffer.concat([iv, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()]);
    return VERSION + sealed.toString('base64url');
  }

  /** Undefined unless one of the secrets sealed exactly this. */
  open(sealed: string): string | undefined {
    if (!sealed.startsWith(VERSION)) return undefined;
    const bytes = Buffer.from(sealed.slice(VERSION.length), 'base64url');
    if (bytes.length < IV_BYTES + TAG_BYTES) return undefined;
    for (const key of this.#keys) {
      const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
      try {
        return Buffer.concat([
          decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)),
          decipher.final(),
        ]).toString();
      } catch {
        // Sealed with another secret, or tampered with.
      }
    }
    return undefined;
  }
}
