// What someone who knows stock Eta will try.
const INSTEAD = new Map([
  ['include', "Use partial('name', { parameters })."],
  ['includeAsync', "Use partial('name', { parameters })."],
  ['layout', 'Choose the layout with @Layout on the controller or action.'],
]);

// What a loop or an array's method fails with when it is given a promise or a relation.
const USED_AS_LIST = /is not iterable$|\.(map|filter|forEach|join|slice|some|every|find) is not a function$/;

/** The message of an error that a template ran into, with the likely fix where there is one. */
export function explain(error: unknown, data: object): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof TypeError && USED_AS_LIST.test(error.message)) {
    return `${error.message}. If it comes from a query or a relation, an "await" may be missing, here or in the action.`;
  }
  const name =
    error instanceof ReferenceError ? /^(\S+) is not defined$/.exec(error.message)?.[1] : undefined;
  if (name === undefined) return error.message;
  const fix = Object.hasOwn(data, name) ? `Write it.${name}.` : INSTEAD.get(name);
  return `${error.message}. ${fix ?? 'Data is read as it.name; only helpers and local variables are bare names.'}`;
}
