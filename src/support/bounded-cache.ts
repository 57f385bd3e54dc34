/** Remembers the results of some work by its input, and only so many: the oldest make room. */
export class BoundedCache<Value> {
  readonly #most: number;
  readonly #longestKey: number;
  // Two generations, since a Map whose first entry is deleted again and again is slow to find the next.
  #recent = new Map<string, Value>();
  #earlier = new Map<string, Value>();

  constructor({ most, longestKey }: { most: number; longestKey: number }) {
    this.#most = most;
    this.#longestKey = longestKey;
  }

  /** What `compute` gives for `key`, or gave lately. Undefined is not remembered. */
  get<Result extends Value | undefined>(key: string, compute: (key: string) => Result): Value | Result {
    if (key.length > this.#longestKey) return compute(key);
    const recent = this.#recent.get(key);
    if (recent !== undefined) return recent;
    // A piece of a longer text, such as a request's body, would keep all of that alive.
    const own = structuredClone(key);
    const value = this.#earlier.get(own) ?? compute(own);
    if (value === undefined) return value;
    if (this.#recent.size * 2 >= this.#most) [this.#earlier, this.#recent] = [this.#recent, new Map()];
    this.#recent.set(own, value);
    return value;
  }

  clear(): void {
    this.#recent.clear();
    this.#earlier.clear();
  }
}
