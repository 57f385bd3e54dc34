/** A value kept on objects of any class, where nothing else can see it. */
export interface HiddenField<T> {
  get(holder: object): T | undefined;
  /** Only for a holder that has none yet. */
  set(holder: object, value: T): void;
}

// A constructor that returns its argument lets a subclass put a private field on any object.
const Passthrough = function (holder: object): object {
  return holder;
} as unknown as new (holder: object) => object;

/**
 * Use it in place of a WeakMap for anything short-lived. The quick collector cannot free an entry whose value
 * leads back to its key, so with a WeakMap each request's objects would end up in the old generation.
 */
export function hiddenField<T>(): HiddenField<T> {
  class Stamp extends Passthrough {
    readonly #value: T;

    constructor(holder: object, value: T) {
      super(holder);
      this.#value = value;
    }

    static valueOn(holder: object): T | undefined {
      return #value in holder ? holder.#value : undefined;
    }
  }
  // Newer engines refuse a private field on a frozen object.
  const frozen = new WeakMap<object, T>();
  return {
    get: (holder) => Stamp.valueOn(holder) ?? (Object.isExtensible(holder) ? undefined : frozen.get(holder)),
    set(holder, value) {
      if (Object.isExtensible(holder)) new Stamp(holder, value);
      else frozen.set(holder, value);
    },
  };
}
