/** A list of listeners that may change while it is being gone through. */
export class Listeners<Listener> {
  #entries: readonly { readonly listener: Listener }[] = [];
  #all: readonly Listener[] = [];

  get all(): readonly Listener[] {
    return this.#all;
  }

  /** Gives the function that takes the listener off again. */
  add(listener: Listener): () => void {
    const entry = { listener };
    this.#replace([...this.#entries, entry]);
    return () => this.#replace(this.#entries.filter((other) => other !== entry));
  }

  #replace(entries: readonly { readonly listener: Listener }[]): void {
    this.#entries = entries;
    this.#all = entries.map(({ listener }) => listener);
  }
}
