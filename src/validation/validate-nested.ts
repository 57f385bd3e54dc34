import { classOf } from './class-of.js';
import { type ErrorList, errorsOf } from './error-list.js';
import { friendlyNameOf } from './friendly-name.js';
import { validate } from './validate.js';

/** Validates the object or objects in a property, and adds their errors under paths such as `rows[2].name`. */
export async function validateNested(target: object, property: string, errors: ErrorList): Promise<void> {
  const held: unknown = Reflect.get(target, property);
  const isList = Array.isArray(held);
  const name = friendlyNameOf(classOf(target), property);
  for (const [at, item] of (isList ? (held as unknown[]) : [held]).entries()) {
    if (typeof item !== 'object' || item === null || (await validate(item))) continue;
    const [path, label] = isList ? [`${property}[${at}]`, `${name} ${at + 1}`] : [property, name];
    for (const error of errorsOf(item)) {
      errors.add(error.property === null ? path : `${path}.${error.property}`, `${label}: ${error.message}`);
    }
  }
}
