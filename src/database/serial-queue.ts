/** Runs steps one at a time, in the order given, whether or not earlier ones fail. */
export class SerialQueue {
  #last: Promise<unknown> | undefined;
  #unfinished = 0;

  /** Resolves once every step that has been added so far is over. */
  get drained(): Promise<unknown> | undefined {
    return this.#last;
  }

  /** A step with none ahead of it starts at once. */
  add<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#unfinished === 0 ? step() : this.#last!.then(step);
    this.#unfinished++;
    this.#last = result.then(this.#countDown, this.#countDown);
    return result;
  }

  readonly #countDown = (): number => --this.#unfinished;
}
