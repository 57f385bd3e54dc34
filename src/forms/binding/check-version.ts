import type { Shape } from '../shape/members.js';
import { isStoredRecord } from '../shape/held.js';
import { rejectionsOf } from '../../validation/rejected-input.js';
import { keyIn } from './auto-load.js';
import type { Binding, Job } from './binding.js';
import type { Input } from './input.js';

const STALE = 'was changed by someone else';
const STALE_MESSAGE =
  'Someone else changed this while you were editing it. Save again to replace their changes with yours.';

/** The version that an edit started from; undefined if the request does not say. */
export function postedVersion({ mapping }: Shape, input: Input): string | undefined {
  const property = mapping?.roles.version?.property;
  return (property && keyIn(input.child(property))) || undefined;
}

/** Makes a record invalid if it was saved since its form was shown. The form comes back with the new version. */
export function checkVersion(binding: Binding, shape: Shape, { holder, input }: Job): void {
  const posted = postedVersion(shape, input);
  if (posted === undefined || !isStoredRecord(holder)) return;
  const member = shape.members.get(shape.mapping!.roles.version!.property)!;
  if (Number(posted) !== Reflect.get(holder, member.name))
    binding.reject(holder, member, posted, STALE, STALE_MESSAGE);
}

export const isStale = (record: object): boolean =>
  [...rejectionsOf(record).values()].some(({ problem }) => problem === STALE);
