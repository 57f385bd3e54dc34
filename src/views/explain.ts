// What someone who knows stock Eta will try.
const INSTEAD = new Map([
  ['include', "Use partial('name', { parameters })."],
  ['includeAsync', "Use partial('name', { parameters })."],
  ['layout', 'Choose the layout with @Layout on the controller or action.'],
]);

/** The message of an error that a template ran into, with the likely fix where there is one. */
export function explain(error: unknown, data: object): string {
  if (!(error instanceof Error)) return String(error);
  const name =
    error instanceof ReferenceError ? /^(\S+) is not defined$/.exec(error.message)?.[1] : undefined;
  if (name === undefined) return error.message;
  const fix = Object.hasOwn(data, name) ? `Write it.${name}.` : INSTEAD.get(name);
  return `${error.message}. ${fix ?? 'Data is read as it.name; only helpers and local variables are bare names.'}`;
}
