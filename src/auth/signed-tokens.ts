import { createHmac, timingSafeEqual, type KeyObject } from 'node:crypto';
import { checkStorable } from '../http/session/check-storable.js';
import { deriveKeys } from '../http/session/sealer.js';
import { InvalidArgumentError } from '../support/errors.js';
import type { Awaitable } from '../support/types.js';

/** Options of `SignedTokens.sign`. */
export interface SignOptions {
  readonly expiresInSeconds: number;
  /** Text, such as a password's hash, whose change ends the token. It cannot be read from the token. */
  readonly boundTo?: string;
}

/** Options of `SignedTokens.verify`. */
export interface VerifyOptions<T> {
  /** Gives today's text for a token that was signed with `boundTo`. */
  readonly boundTo?: (value: T) => Awaitable<string | null | undefined>;
}

type Payload<T> = [value: T, expires: number, binding?: string];

/**
 * Makes and checks tokens for links, such as one that resets a password. A token can be read by whoever holds
 * it, but not changed, used for another purpose or used after its time.
 *
 * @example
 * const token = tokens.sign('confirm-email', user.id, { expiresInSeconds: 3600 });
 * const id = await tokens.verify<number>('confirm-email', token);
 */
export class SignedTokens {
  readonly #keys: readonly KeyObject[];

  /** The first secret signs; any of them verifies. The container has one with the application's secrets. */
  constructor(secrets: readonly string[]) {
    this.#keys = deriveKeys(secrets, 'token');
  }

  /** A token, safe in a URL, for any value that JSON can hold. */
  sign(purpose: string, value: unknown, options: SignOptions): string {
    const { expiresInSeconds, boundTo } = options ?? {};
    if (!Number.isFinite(expiresInSeconds) || expiresInSeconds <= 0 || value === undefined) {
      throw new InvalidArgumentError('A token needs a value, and { expiresInSeconds } above 0.');
    }
    checkStorable('token', purpose, value);
    const key = this.#keys[0]!;
    const payload: Payload<unknown> = [value, Math.ceil(Date.now() / 1000 + expiresInSeconds)];
    if (boundTo !== undefined) payload.push(mac(key, 'binding', purpose, boundTo));
    const text = Buffer.from(JSON.stringify(payload)).toString('base64url');
    return `${text}.${mac(key, 'token', purpose, text)}`;
  }

  /** The token's value; undefined if it is malformed, altered, expired, ended or for another purpose. */
  async verify<T = string>(
    purpose: string,
    token: unknown,
    { boundTo }: VerifyOptions<T> = {},
  ): Promise<T | undefined> {
    const [, text, signature] =
      /^([\w-]+)\.([\w-]+)$/.exec(typeof token === 'string' ? token.trim() : '') ?? [];
    if (text === undefined || signature === undefined) return undefined;
    const key = this.#keys.find((each) => same(mac(each, 'token', purpose, text), signature));
    if (key === undefined) return undefined;

    const [value, expires, binding] = JSON.parse(Buffer.from(text, 'base64url').toString()) as Payload<T>;
    if (Date.now() >= expires * 1000) return undefined;
    if (boundTo === undefined) {
      if (binding === undefined) return value;
      throw new InvalidArgumentError(
        `This "${purpose}" token was signed with boundTo, so verify it with boundTo too.`,
      );
    }
    const state = await boundTo(value);
    if (typeof state !== 'string' || binding === undefined) return undefined;
    return same(mac(key, 'binding', purpose, state), binding) ? value : undefined;
  }
}

const mac = (key: KeyObject, ...parts: string[]): string =>
  createHmac('sha256', key).update(JSON.stringify(parts)).digest('base64url');

const same = (a: string, b: string): boolean =>
  a.length === b.length && timingSafeEqual(Buffer.from(a), Buffer.from(b));
