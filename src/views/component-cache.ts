import type { Awaitable } from '../support/types.js';

/** What a component printed, and the blocks that it filled. */
export interface Rendering {
  readonly markup: string;
  readonly blocks: ReadonlyMap<string, readonly Awaitable<string>[]> | undefined;
}

const MOST_ENTRIES = 10_000;
const MOST_CHARACTERS = 16_000_000;

/** The renderings that this process keeps. When it is full, the one unused for longest goes. */
export class ComponentCache {
  // Least recently used first.
  readonly #entries = new Map<string, { rendering: Rendering; expires: number }>();
  #characters = 0;

  get(key: string): Rendering | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined || entry.expires <= Date.now()) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.rendering;
  }

  set(key: string, rendering: Rendering, seconds: number): void {
    this.#delete(key);
    this.#entries.set(key, { rendering, expires: Date.now() + seconds * 1000 });
    this.#characters += key.length + rendering.markup.length;
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= MOST_ENTRIES && this.#characters <= MOST_CHARACTERS) break;
      this.#delete(oldest);
    }
  }

  #delete(key: string): void {
    const entry = this.#entries.get(key);
    if (entry !== undefined) this.#characters -= key.length + entry.rendering.markup.length;
    this.#entries.delete(key);
  }
}
