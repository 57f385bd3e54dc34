import { suggest } from '../support/suggest.js';
import { MissingVariableError } from './errors.js';

const originals = new WeakMap<object, object>();

// JavaScript itself looks for these on any object.
const PROBED = new Set(['then', 'toJSON']);

/** `data`, except that reading a name that it lacks throws. */
export function checkedData(data: object): object {
  const checked = new Proxy(data, {
    get(target, name) {
      if (typeof name === 'symbol' || name in target || PROBED.has(name)) return Reflect.get(target, name);
      throw new MissingVariableError(
        `it.${name} was not passed to this template.${suggest(name, Object.keys(target))} ` +
          `If it is optional, write it?.${name}.`,
      );
    },
  });
  originals.set(checked, data);
  return checked;
}

/** The data behind `checkedData`; any other value as it is. */
export const unchecked = (value: object): object => originals.get(value) ?? value;
