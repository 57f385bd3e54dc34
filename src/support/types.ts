/** A class that can be instantiated, whatever its constructor takes. */
export type Class<T = object> = new (...args: never[]) => T;

/** Any class, abstract ones included. */
export type AbstractClass<T = object> = abstract new (...args: never[]) => T;

/** A value, or a promise of one. */
export type Awaitable<T> = T | PromiseLike<T>;
