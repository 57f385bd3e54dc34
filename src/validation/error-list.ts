import { currentCatalog } from '../i18n/current-catalog.js';
import { hiddenField } from '../support/hidden-field.js';
import { getOrCreate } from '../support/objects.js';

/** One thing that is wrong. `property` is null where it is about the whole record. */
export interface ErrorEntry {
  readonly property: string | null;
  readonly message: string;
}

/**
 * What is wrong with an object, in the order found. Messages are full sentences: "Title is required".
 *
 * @example
 * ```ts
 * link.errors.add('url', 'That site is blocked');
 * link.errors.on('url'); // ['That site is blocked']
 * ```
 */
export class ErrorList implements Iterable<ErrorEntry> {
  // Both are made for the first error: ten thousand valid records each have a list.
  #entries: ErrorEntry[] | undefined;
  // A form of a thousand rows can have thousands of errors, so none is found by searching.
  #byProperty: Map<string | null, Set<string>> | undefined;

  constructor(entries: Iterable<ErrorEntry> = []) {
    for (const { property, message } of entries) this.#put(property, message);
  }

  /** Every message. */
  get messages(): string[] {
    return this.#entries?.map((entry) => entry.message) ?? [];
  }

  get isEmpty(): boolean {
    return !this.#entries?.length;
  }

  /** The messages about one property or, for null, about the whole record. */
  on(property: string | null): string[] {
    return [...(this.#byProperty?.get(property) ?? [])];
  }

  /**
   * Adds a full message about a property or, for null, about the whole record. A repeat is dropped.
   * A message that is a key of the request's translations is translated.
   *
   * @example errors.add('endsOn', 'A stay lasts at most 30 nights')
   */
  add(property: string | null, message: string): void {
    this.#put(property, currentCatalog()?.find(message) ?? message);
  }

  /** Removes the messages about one property, or all of them. */
  clear(property?: string | null): void {
    if (property === undefined) this.#byProperty = undefined;
    else this.#byProperty?.delete(property);
    this.#entries =
      property === undefined ? undefined : this.#entries?.filter((entry) => entry.property !== property);
  }

  [Symbol.iterator](): Iterator<ErrorEntry> {
    return (this.#entries ?? []).values();
  }

  toJSON(): ErrorEntry[] {
    return [...this];
  }

  /** Without this, `console.log` would show an empty object. */
  [Symbol.for('nodejs.util.inspect.custom')](): ErrorEntry[] {
    return this.toJSON();
  }

  #put(property: string | null, message: string): void {
    const messages = getOrCreate((this.#byProperty ??= new Map()), property, () => new Set<string>());
    if (messages.has(message)) return;
    messages.add(message);
    (this.#entries ??= []).push({ property, message });
  }
}

const lists = hiddenField<ErrorList>();

/**
 * The errors that the last validation of `target` found. Always the same list for the same object.
 *
 * @example
 * ```ts
 * if (!(await validate(user))) console.log(errorsOf(user).messages);
 * ```
 */
export function errorsOf(target: object): ErrorList {
  return getOrCreate(lists, target, () => new ErrorList());
}
