import type { HttpRequest } from '../http/request-context.js';
import { Handle } from '../record/associations/handle.js';
import type { SecretNames } from './secret-names.js';
import type { Entry } from './trace.js';

export const MASK = '[hidden]';

const LONGEST_VALUE = 200;
const MOST_ENTRIES = 100;
const DEEPEST = 4;
// Shorter text turns up in other text by chance, so it is hidden only where it stands alone.
const SHORTEST_PART = 4;

// A slice would keep the whole of a long string alive.
export const clip = (text: string, length: number): string =>
  structuredClone(text.length > length ? `${text.slice(0, length)}…` : text);

/** Turns one request's values into short text. What was sent under a secret name is hidden wherever it turns up. */
export class Masker {
  readonly #names: SecretNames;
  readonly #request: HttpRequest;
  readonly #secrets = new Set<string>();
  #learntBody: unknown;

  constructor(names: SecretNames, request: HttpRequest) {
    this.#names = names;
    this.#request = request;
    this.#learn([request.params, request.query], false, 0);
  }

  /** `text` without the request's secrets. */
  scrub(text: string): string {
    // A multipart body arrives after the request has begun.
    const { body } = this.#request;
    if (body !== this.#learntBody) this.#learn((this.#learntBody = body), false, 0);
    if (this.#secrets.has(text)) return MASK;
    let rest = text;
    for (const secret of this.#secrets)
      if (secret.length >= SHORTEST_PART) rest = rest.replaceAll(secret, MASK);
    return rest;
  }

  /** One value on one line. */
  show(value: unknown): string {
    if (typeof value === 'string') {
      const text = this.scrub(value);
      return text === MASK ? MASK : JSON.stringify(clip(text, LONGEST_VALUE));
    }
    if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
    if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
    if (Array.isArray(value)) return `${value.length} ${value.length === 1 ? 'item' : 'items'}`;
    if (Object(value) === value) return (value as object).constructor?.name ?? 'Object';
    return clip(this.scrub(String(value)), LONGEST_VALUE);
  }

  /** Named values, with a line for each property within them. */
  entries(values: Iterable<readonly [string, unknown]>): Entry[] {
    const entries: Entry[] = [];
    const add = (path: string, value: unknown, depth: number): void => {
      if (entries.length >= MOST_ENTRIES) return;
      const isSecret = this.#names.has(path);
      entries.push([clip(path, LONGEST_VALUE), isSecret ? MASK : this.show(value)]);
      if (isSecret || depth >= DEEPEST) return;
      for (const [name, inner] of propertiesOf(value)) add(`${path}.${name}`, inner, depth + 1);
    };
    for (const [name, value] of values) add(name, value, 0);
    return entries;
  }

  #learn(value: unknown, isSecret: boolean, depth: number): void {
    if (isSecret && (typeof value === 'string' || typeof value === 'number')) {
      const text = String(value).trim();
      const forms = [String(value), text, encodeURIComponent(Buffer.from(text).toString())];
      if (text !== '' && this.#secrets.size < 10 * MOST_ENTRIES)
        for (const form of forms) this.#secrets.add(form);
    }
    if (depth > 2 * DEEPEST) return;
    for (const [name, inner] of propertiesOf(value))
      this.#learn(inner, isSecret || this.#names.has(name), depth + 1);
  }
}

/** Runs no getter, and leaves relations alone, so that looking has no effect. */
export function propertiesOf(value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([, own]) => own.enumerable && own.value !== undefined && !(own.value instanceof Handle))
    .map(([name, own]) => [name, own.value]);
}
