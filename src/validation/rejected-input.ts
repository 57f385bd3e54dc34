import { hiddenField } from '../support/hidden-field.js';
import { getOrCreate } from '../support/objects.js';
import { messageFor, ownMessage } from './friendly-name.js';
import { sameValue } from './same-value.js';

interface Rejection {
  readonly text: string;
  readonly problem: string;
  /** A full sentence to show in place of the problem. */
  readonly message: string | undefined;
  readonly read: () => unknown;
  /** What the property held when the text was rejected. */
  readonly held: unknown;
}

const rejections = hiddenField<Map<string, Rejection>>();
const NONE: ReadonlyMap<string, Rejection> = new Map();

/**
 * Records text that could not be converted for a property, with a problem such as "must be a number".
 * It makes `target` invalid until the property, as `read` gives it, has another value than it has now.
 */
export function rejectInput(
  target: object,
  property: string,
  text: string,
  problem: string,
  read: () => unknown = () => Reflect.get(target, property),
  message?: string,
): void {
  const current = read();
  const held = Array.isArray(current) ? [...(current as unknown[])] : current;
  getOrCreate(rejections, target, () => new Map()).set(property, { text, problem, message, read, held });
}

/** The rejections that still stand, by property. */
export function rejectionsOf(target: object): ReadonlyMap<string, Rejection> {
  const standing = rejections.get(target);
  if (standing === undefined) return NONE;
  for (const [property, { read, held }] of standing) {
    if (!sameValue(read(), held)) standing.delete(property);
  }
  return standing;
}

/** The text to show again in place of the property's value, if any. */
export function rejectedInputOf(target: object, property: string): string | undefined {
  return rejectionsOf(target).get(property)?.text;
}

/** The full message for a rejection that still stands. */
export function rejectionMessageOf(target: object, property: string): string | undefined {
  const rejection = rejectionsOf(target).get(property);
  return rejection && (ownMessage(rejection.message) ?? messageFor(target, property, rejection.problem));
}

export function hasRejectedInput(target: object): boolean {
  return rejectionsOf(target).size > 0;
}

/** Forgets the rejected text of one property, or of all. */
export function clearRejectedInput(target: object, property?: string): void {
  if (property === undefined) rejections.get(target)?.clear();
  else rejections.get(target)?.delete(property);
}
