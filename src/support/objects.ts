import type { AbstractClass } from './types.js';

/** Whether `value` is an object literal, as opposed to an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Whether `await` would wait for `value`. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
  );
}

/** A class and all that it extends, base class first. */
export function lineageOf(type: AbstractClass): AbstractClass[] {
  const lineage: AbstractClass[] = [];
  for (let each: unknown = type; each !== Function.prototype; each = Object.getPrototypeOf(each)) {
    lineage.unshift(each as AbstractClass);
  }
  return lineage;
}

/** The entry of `map` for `key`, made by `create` on first use. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
