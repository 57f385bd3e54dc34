/** Runs steps one at a time, in the order given, whether or not earlier ones fail. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  /** Resolves once every step that has been added so far is over. */
  get drained(): Promise<unknown> {
    return this.#last;
  }

  add<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#last.then(step);
    this.#last = result.catch(() => {});
    return result;
  }
}
