import { getOrCreate } from '../support/objects.js';

/** One thing that is wrong. `property` is null where it is about the whole record. */
export interface ErrorEntry {
  readonly property: string | null;
  readonly message: string;
}

/** What is wrong with an object, in the order found. Messages are full sentences: "Title is required". */
export class ErrorList implements Iterable<ErrorEntry> {
  #entries: ErrorEntry[];

  constructor(entries: Iterable<ErrorEntry> = []) {
    this.#entries = [...entries];
  }

  /** Every message. */
  get messages(): string[] {
    return this.#entries.map((entry) => entry.message);
  }

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  /** The messages about one property or, for null, about the whole record. */
  on(property: string | null): string[] {
    return this.#entries.filter((entry) => entry.property === property).map((entry) => entry.message);
  }

  /**
   * Adds a full message about a property or, for null, about the whole record. A repeat is dropped.
   *
   * @example errors.add('endsOn', 'A stay lasts at most 30 nights')
   */
  add(property: string | null, message: string): void {
    if (this.#entries.some((entry) => entry.property === property && entry.message === message)) return;
    this.#entries.push({ property, message });
  }

  /** Removes the messages about one property, or all of them. */
  clear(property?: string | null): void {
    this.#entries =
      property === undefined ? [] : this.#entries.filter((entry) => entry.property !== property);
  }

  [Symbol.iterator](): Iterator<ErrorEntry> {
    return this.#entries.values();
  }

  toJSON(): ErrorEntry[] {
    return [...this.#entries];
  }

  /** Without this, `console.log` would show an empty object. */
  [Symbol.for('nodejs.util.inspect.custom')](): ErrorEntry[] {
    return this.toJSON();
  }
}

const lists = new WeakMap<object, ErrorList>();

/** The errors that the last validation of `target` found. Always the same list for the same object. */
export function errorsOf(target: object): ErrorList {
  return getOrCreate(lists, target, () => new ErrorList());
}
