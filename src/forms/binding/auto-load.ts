import type { Mapping } from '../../record/mapping/mapping.js';
import { MARKERS } from '../markers.js';
import type { Input } from './input.js';

/** When `@ARDataBind` loads a record by its key, and what it does where there is no key. */
export type AutoLoad =
  | 'never'
  | 'always'
  | 'onlyNested'
  | 'newInstanceIfInvalidKey'
  | 'newRootInstanceIfInvalidKey'
  | 'nullIfInvalidKey';

interface Policy {
  readonly loads: boolean;
  readonly withoutKey: 'new' | 'null' | 'refuse';
}

const ALWAYS_NEW: Policy = { loads: false, withoutKey: 'new' };
const OR_NEW: Policy = { loads: true, withoutKey: 'new' };
const OR_NULL: Policy = { loads: true, withoutKey: 'null' };
const OR_REFUSE: Policy = { loads: true, withoutKey: 'refuse' };

export const POLICIES: Record<AutoLoad, { readonly root: Policy; readonly nested: Policy }> = {
  never: { root: ALWAYS_NEW, nested: ALWAYS_NEW },
  always: { root: OR_REFUSE, nested: OR_REFUSE },
  onlyNested: { root: ALWAYS_NEW, nested: OR_NULL },
  newInstanceIfInvalidKey: { root: OR_NEW, nested: OR_NEW },
  newRootInstanceIfInvalidKey: { root: OR_NEW, nested: OR_NULL },
  nullIfInvalidKey: { root: OR_NULL, nested: OR_NULL },
};

const NO_KEY = /^(?:0|0{8}-0{4}-0{4}-0{4}-0{12})$/;

/** Stands for what was sent as a key and cannot be one. No value type reads it. */
export const MALFORMED = '\0';

/** The keys among an input's own values. A JSON number that has been rounded would name another record. */
export function keysIn({ values, texts }: Input): string[] {
  return values.some((sent) => typeof sent === 'number' && !Number.isSafeInteger(sent)) ? [MALFORMED] : texts;
}

/** The one text that was sent as a key: empty if it is blank, and undefined if nothing was sent. */
export function keyIn(input: Input | undefined): string | undefined {
  if (input === undefined) return undefined;
  const [key = '', other] = new Set(keysIn(input));
  return other !== undefined || input.children.size > 0 ? MALFORMED : key;
}

/** Like `keyIn`, where 0 and the nil UUID are what a client sends for a record that has no key yet. */
export function validKeyIn(input: Input | undefined, { key: [first] }: Mapping): string | undefined {
  const text = keyIn(input);
  return text !== undefined && first!.generated !== undefined && NO_KEY.test(text) ? '' : text;
}

/** The key among a record's fields. One that `allowed` has is a new record's to take, and names no other. */
export function postedKey(
  input: Input,
  mapping: Mapping,
  allowed?: ReadonlyMap<string, unknown>,
): string | undefined {
  const { property } = mapping.key[0]!;
  const isKeyField = mapping.key.length === 1 && !allowed?.has(property);
  return validKeyIn(input.child(MARKERS.key) ?? (isKeyField ? input.child(property) : undefined), mapping);
}
