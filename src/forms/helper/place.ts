import { andThen } from '../../support/and-then.js';
import { humanize } from '../../support/naming.js';
import { isPlainObject } from '../../support/objects.js';
import { suggest } from '../../support/suggest.js';
import type { Awaitable } from '../../support/types.js';
import { existingState } from '../../record/state/record-state.js';
import { translated } from '../../i18n/current-catalog.js';
import { classOf } from '../../validation/class-of.js';
import { rulesOf } from '../../validation/declarations.js';
import { errorsOf } from '../../validation/error-list.js';
import { friendlyNameOf } from '../../validation/friendly-name.js';
import { stepsOf } from '../binding/read-input.js';
import { FormHelperError } from '../errors.js';
import { heldBy, isLoaded, isStoredRecord, load } from '../shape/held.js';
import { isNested, type Member, type NestedMember, type Shape } from '../shape/members.js';
import { rowsOf } from '../shape/rows.js';
import { shapeOf } from '../shape/shape-of.js';

/** An object that a form has fields for. */
export interface Owner {
  readonly path: string;
  /** Undefined where there is none yet, such as an embedded value that is null. */
  readonly object: object | undefined;
  /** Undefined for an object literal. */
  readonly shape: Shape | undefined;
  readonly above: Place | undefined;
  /** Whether its fields may all be left empty. */
  readonly optional: boolean;
  readonly isStored: boolean;
}

/** One property of an owner. */
export interface Place {
  /** The name of its control. */
  readonly name: string;
  readonly owner: Owner;
  readonly property: string;
  readonly member: Member | undefined;
}

/** The owner of the names that a template sees. */
export const dataOwner = (data: object): Owner => ownerOf('', data, undefined);

function ownerOf(path: string, object: object, above: Place | undefined): Owner {
  const shape = above === undefined || isPlainObject(object) ? undefined : shapeOf(classOf(object));
  return { path, object, shape, above, optional: false, isStored: isStoredRecord(object) };
}

/** The owner that an object in a nested member is. */
export function innerOwner(above: Place, path: string, object: object | undefined, optional: boolean): Owner {
  const member = above.member as NestedMember;
  const isRecord = member.kind === 'record';
  return {
    path,
    object,
    shape: isRecord && object ? shapeOf(classOf(object)) : member.shape(),
    above,
    optional: optional || above.owner.optional,
    isStored: object !== undefined && (isRecord ? isStoredRecord(object) : above.owner.isStored),
  };
}

/** Finds the property at a path, and loads what is needed to read it. */
export function locate(owner: Owner, path: string): Awaitable<Place> {
  const steps = typeof path === 'string' ? stepsOf(path) : [];
  if (steps.length === 0)
    throw new FormHelperError(`A control needs a path, as in form.field('link.title').`);
  return follow(owner, steps);
}

function follow(owner: Owner, [property, ...rest]: string[]): Awaitable<Place> {
  const place = placeIn(owner, property!);
  const { member } = place;
  // A select needs only the key that a reference holds.
  const needsOnlyKey =
    rest.length === 0 && member?.kind === 'record' && member.relation?.kind === 'reference';
  return andThen(needsOnlyKey ? undefined : loaded(place), () =>
    rest.length === 0 ? place : descend(place, rest),
  );
}

/** Loads a member for its owner and all that came with it, so that rows make no query each. */
export function loaded({ owner: { object }, member }: Place): Awaitable<void> {
  if (object === undefined || member === undefined || isLoaded(object, member)) return undefined;
  const peers = (existingState(object)?.cohort?.members ?? []).filter(({ mapping }) =>
    mapping.fields.has(member.name),
  );
  return load([object, ...peers.map(({ record }) => record)], member);
}

function placeIn(owner: Owner, property: string): Place {
  const { shape, object, path } = owner;
  const member = shape?.members.get(property);
  if (shape && !member && !(object && property in object) && !rulesOf(shape.type).has(property)) {
    throw new FormHelperError(
      `${shape.type.name} has no property "${property}".${suggest(property, shape.members.keys())}`,
    );
  }
  return { name: path === '' ? property : `${path}.${property}`, owner, property, member };
}

function descend(place: Place, steps: string[]): Awaitable<Place> {
  const { name, member, owner } = place;
  if (member === undefined || !isNested(member)) {
    const value = valueAt(place);
    if (typeof value === 'object' && value !== null) return follow(ownerOf(name, value, place), steps);
    throw new FormHelperError(
      `The form needs an object as ${name}, but it is ${String(value)}. Pass one to the view; for a new record, ` +
        'make it with build().',
    );
  }
  if (!member.many) {
    const [held] = owner.object ? heldBy(owner.object, member) : [];
    return follow(innerOwner(place, name, held, member.nullable), steps);
  }
  const [key, ...rest] = steps;
  if (rest.length === 0)
    throw new FormHelperError(`${name} is a list. Name a row and its field, as in ${name}[0].name.`);
  const row = owner.object && rowsOf(owner.object, member).find((each) => each.key === key);
  return follow(innerOwner(place, `${name}[${key}]`, row?.item, row === undefined), rest);
}

export const valueAt = ({ owner: { object }, property }: Place): unknown =>
  object && Reflect.get(object, property);

export function labelOf({ owner: { shape }, property }: Place): string {
  return shape ? friendlyNameOf(shape.type, property) : translated(humanize(property));
}

export function errorsAt({ owner: { object, above }, property }: Place): string[] {
  const own = object ? errorsOf(object).on(property) : [];
  // A record's own check may blame a part of its embedded value.
  const outer = above?.member?.kind === 'object' && !above.member.many ? above.owner.object : undefined;
  return own.length > 0 || !outer ? own : errorsOf(outer).on(`${above!.property}.${property}`);
}
