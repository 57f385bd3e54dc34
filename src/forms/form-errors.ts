import { getOrCreate } from '../support/objects.js';
import { classOf } from '../validation/class-of.js';
import { errorsOf } from '../validation/error-list.js';
import { isStale } from './binding/check-version.js';
import { stepsOf } from './binding/read-input.js';
import { heldBy } from './shape/held.js';
import { isNested, type Member, type NestedMember, type Shape } from './shape/members.js';
import { rowsOf } from './shape/rows.js';
import { shapeOf } from './shape/shape-of.js';

/** An error, under the name that its field has in a form. */
export interface FormError {
  readonly path: string;
  readonly message: string;
  /** Whether it is about a whole object, and so has no field. */
  readonly isGeneral: boolean;
  readonly isConflict: boolean;
}

/** The errors of an object. A row is named by the key that it was posted with, and not by its place now. */
export function formErrorsOf(root: object, prefix: string): FormError[] {
  const lists = new Map<object, Map<string, { key: string; item: object }[]>>();
  const rowsIn = (holder: object, member: NestedMember): { key: string; item: object }[] =>
    getOrCreate(
      getOrCreate(lists, holder, () => new Map()),
      member.name,
      () => {
        const keys = new Map(rowsOf(holder, member).map(({ item, key }) => [item, key]));
        return heldBy(holder, member).map((item) => ({ item, key: keys.get(item)! }));
      },
    );

  return [...errorsOf(root)].map(({ property, message }) => {
    const steps = stepsOf(property ?? '');
    let [path, holder, shape]: [string, object | undefined, Shape | undefined] = [
      prefix,
      root,
      shapeOf(classOf(root)),
    ];
    let [isGeneral, isConflict] = [true, false];
    for (let name = steps.shift(); name !== undefined; name = steps.shift()) {
      path = path === '' ? name : `${path}.${name}`;
      const member: Member | undefined = shape?.members.get(name);
      isConflict =
        name === shape?.mapping?.roles.version?.property && holder !== undefined && isStale(holder);
      isGeneral = isConflict;
      if (holder === undefined || member === undefined || !isNested(member)) {
        [holder, shape] = [undefined, undefined];
        continue;
      }
      const row: { key: string; item: object } | undefined = member.many
        ? rowsIn(holder, member)[Number(steps[0])]
        : undefined;
      if (row) path += `[${row.key}]`;
      if (row) steps.shift();
      [holder, shape] = [member.many ? row?.item : heldBy(holder, member)[0], member.shape()];
    }
    return { path, message, isGeneral, isConflict };
  });
}
