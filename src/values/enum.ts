import { getOrCreate } from '../support/objects.js';
import { type Choice, type Member, storableMembersOf } from './enum-members.js';
import { StoredValueError, ValueTypeError } from './errors.js';
import { tidy, tidyParser } from './typed-input.js';
import type { Parsed, ValueOptions, ValueType } from './value-type.js';

const fold = (text: string): string => tidy(text).normalize().toLowerCase();

/** Reads a choice or its name: as written, or else in any letter case if that leaves only one. */
function choiceParser(members: Member[], problem: string): (text: string) => Parsed<Choice> {
  // Values come second so that they win over a name with the same spelling.
  const exact = new Map([...members, ...members.map(([, value]): Member => [String(value), value])]);
  const loose = new Map<string, Set<Choice>>();
  for (const [text, value] of exact) getOrCreate(loose, fold(text), () => new Set()).add(value);

  const parseLoosely = tidyParser((text): Parsed<Choice> => {
    if (exact.has(text)) return { value: exact.get(text)! };
    const [value, rival] = loose.get(fold(text)) ?? [];
    return value === undefined || rival !== undefined ? { problem } : { value };
  });
  return (text) => (exact.has(text) ? { value: exact.get(text)! } : parseLoosely(text));
}

function nameReader(members: Member[]): (stored: unknown) => Choice {
  const byName = new Map<unknown, Choice>(members);
  return (stored) => {
    const value = byName.get(stored);
    if (value !== undefined) return value;
    throw new StoredValueError(
      `The database holds "${String(stored)}", which is not one of ${[...byName.keys()].join(', ')}. ` +
        'Add it to the enum, or change the rows that hold it.',
    );
  };
}

function assertStorage(storeAs: string | undefined, isNumeric: boolean): void {
  if (storeAs !== undefined && storeAs !== 'text' && storeAs !== 'number') {
    throw new ValueTypeError(`The option "storeAs" is "${storeAs}". Give "text" or "number".`);
  }
  if (storeAs === 'number' && !isNumeric) {
    throw new ValueTypeError(
      'Text choices have no numbers to store, and their positions would change when the list does. ' +
        'Use a numeric TypeScript enum, or leave out "storeAs".',
    );
  }
}

export function enumType(options: ValueOptions): ValueType<Choice> {
  const members = storableMembersOf(options);
  const isNumeric = members.every(([, value]) => typeof value === 'number');
  assertStorage(options.storeAs, isNumeric);

  // A number is shown by its first name, and text as itself.
  const texts = new Map<Choice, string>();
  for (const [name, value] of members) getOrCreate(texts, value, () => (isNumeric ? name : String(value)));
  const format = (value: Choice): string => texts.get(value) ?? String(value);
  const problem = `must be one of: ${[...texts.values()].join(', ')}`;
  const storesNames = isNumeric && options.storeAs === 'text';

  return {
    sqlType: isNumeric && !storesNames ? 'integer' : 'text',
    choices: [...texts.keys()],
    parse: choiceParser(members, problem),
    format,
    check: (value) => (texts.has(value as Choice) ? undefined : problem),
    ...(storesNames && { toDatabase: format, fromDatabase: nameReader(members) }),
  };
}
