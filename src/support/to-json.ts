/** `value` as JSON, in which a bigint is written as text. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch {
    // A replacer slows every value down, so it is used only once a bigint has got in the way.
    return JSON.stringify(value, (_key, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
  }
}
