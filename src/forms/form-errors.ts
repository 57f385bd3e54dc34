import { getOrCreate } from '../support/objects.js';
import { classOf } from '../validation/class-of.js';
import { type ErrorEntry, errorsOf } from '../validation/error-list.js';
import { friendlyNameOf } from '../validation/friendly-name.js';
import { isStale } from './binding/check-version.js';
import { stepsOf } from './binding/read-input.js';
import { heldBy } from './shape/held.js';
import { isNested, type NestedMember, type Shape } from './shape/members.js';
import { type Row, rowsOf } from './shape/rows.js';
import { shapeOf } from './shape/shape-of.js';

/** An error, under the name that its field has in a form. */
export interface FormError {
  readonly path: string;
  readonly message: string;
  /** Whether it is about a whole object, and so has no field. */
  readonly isGeneral: boolean;
  readonly isConflict: boolean;
}

/** An object on the way to an error. */
interface Stop {
  readonly holder: object;
  readonly shape: Shape;
}

/** A list's rows as validation counts them, each with its number on the form, which has removed ones too. */
type Numbered = readonly (Row & { readonly number: number })[];

type RowFinder = (holder: object, member: NestedMember) => Numbered;

/** The errors of an object. A row goes by the key and the number that it has on the form. */
export function formErrorsOf(root: object, prefix: string): FormError[] {
  const known = new Map<object, Map<string, Numbered>>();
  const rowsIn: RowFinder = (holder, member) =>
    getOrCreate(
      getOrCreate(known, holder, () => new Map<string, Numbered>()),
      member.name,
      () => {
        const rows = new Map(rowsOf(holder, member).map((row, at) => [row.item, { ...row, number: at + 1 }]));
        return heldBy(holder, member).map((item) => rows.get(item)!);
      },
    );
  const start = { holder: root, shape: shapeOf(classOf(root)) };
  return [...errorsOf(root)].map((error) => placed(error, start, prefix, rowsIn));
}

function placed(
  { property, message }: ErrorEntry,
  start: Stop,
  prefix: string,
  rowsIn: RowFinder,
): FormError {
  const error = { path: prefix, message, isGeneral: true, isConflict: false };
  const steps = stepsOf(property ?? '');
  let stop: Stop | undefined = start;
  for (let name = steps.shift(); name !== undefined; name = steps.shift()) {
    error.path = error.path === '' ? name : `${error.path}.${name}`;
    if (stop === undefined) continue;
    const here: Stop = stop;
    const { holder, shape } = here;
    const member = shape.members.get(name);
    error.isConflict = name === shape.mapping?.roles.version?.property && isStale(holder);
    error.isGeneral = error.isConflict;
    stop = undefined;
    if (member === undefined || !isNested(member)) continue;
    const at = Number(steps[0]);
    const row: Numbered[number] | undefined = member.many ? rowsIn(holder, member)[at] : undefined;
    if (row !== undefined) {
      const label = friendlyNameOf(shape.type, name);
      error.message = error.message.replace(`${label} ${at + 1}: `, () => `${label} ${row.number}: `);
      error.path += `[${row.key}]`;
      steps.shift();
    }
    const inner: object | undefined = member.many ? row?.item : heldBy(holder, member)[0];
    stop = inner && { holder: inner, shape: member.shape() };
  }
  return error;
}
