import type { AbstractClass } from '../support/types.js';

/** The class of an object, even of one that has its own property named `constructor`. */
export function classOf(target: object): AbstractClass {
  const prototype = Object.getPrototypeOf(target) as object | null;
  return (prototype?.constructor ?? Object) as AbstractClass;
}
