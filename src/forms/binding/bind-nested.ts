import { heldBy, hold, load } from '../shape/held.js';
import type { ObjectMember, RecordMember } from '../shape/members.js';
import { MARKERS } from '../markers.js';
import { POLICIES, postedKey } from './auto-load.js';
import { findChoices, heldByText, NOT_A_CHOICE, usualSpelling } from './bind-choices.js';
import { isTicked } from './bind-value.js';
import type { Binding, Job } from './binding.js';
import type { Entry } from './plan.js';
import { inputFor, isUntouched } from './untouched.js';

export const NOT_A_GROUP = 'must be a group of fields';

/** Gives each holder its embedded value or inner object. Gives the jobs that fill those. */
export function prepareObjects(binding: Binding, entry: Entry<ObjectMember>, jobs: readonly Job[]): Job[] {
  const { member } = entry;
  const plan = entry.inner!;
  const { locale } = binding.context;
  return jobs.flatMap(({ holder, input }) => {
    const [current] = heldBy(holder, member);
    const isUnsent = input.values.length > 0 && input.entries.length === 0;
    if (input.texts.length > 0) {
      binding.reject(holder, member, '', NOT_A_GROUP);
      return [];
    }
    if (isUnsent && !member.nullable) {
      binding.rejectEmpty(holder, member);
      return [];
    }
    const isWhole = [...plan.shape.members.keys()].every((name) => {
      const inner = plan.entries.get(name);
      return inner !== undefined && inputFor(inner, input) !== undefined;
    });
    const isBlank = isUntouched(plan, input, undefined, locale);
    const isEmptied =
      isBlank && (current === undefined || (isWhole && !isUntouched(plan, input, current, locale)));
    if (member.nullable && (isUnsent || isEmptied)) {
      hold(holder, member, []);
      return [];
    }
    // A copy, because two holders may share the present value.
    const value = Object.assign(plan.shape.create(), current);
    hold(holder, member, [value]);
    return [{ holder: value, input }];
  });
}

/** Finds or makes the one related record that each holder's fields edit. Gives the jobs that fill those. */
export async function prepareRecords(
  binding: Binding,
  entry: Entry<RecordMember>,
  jobs: readonly Job[],
): Promise<Job[]> {
  const { member } = entry;
  const plan = entry.inner!;
  const { loads, withoutKey } = POLICIES[binding.autoLoad].nested;
  await load(
    jobs.map(({ holder }) => holder),
    member,
  );
  const requests = jobs.map((job) => {
    const key = loads ? postedKey(job.input, plan.shape.mapping!, plan.entries) : undefined;
    return { ...job, key: key && usualSpelling(member, key), held: heldByText(job.holder, member) };
  });
  const fresh = requests.flatMap(({ key, held }) => (key && !held.has(key) && entry.chooses ? key : []));
  const found = await findChoices(binding, entry, fresh);

  return requests.flatMap(({ holder, input, key, held }) => {
    const [current] = heldBy(holder, member);
    const refuse = (problem: string): Job[] => {
      binding.reject(holder, member, '[]', problem);
      return [];
    };
    const take = (record: object | undefined): Job[] => {
      // The record that it held must be free to go.
      if (current && record !== current && member.relation?.kind === 'children' && !entry.removes)
        return refuse('cannot be removed');
      if (record === undefined && !member.nullable) return refuse('is required');
      if (record !== current) hold(holder, member, record ? [record] : []);
      return record ? [{ holder: record, input }] : [];
    };

    if (input.texts.length > 0 && !entry.chooses) return refuse(NOT_A_GROUP);
    if (isTicked(input.child(MARKERS.delete)) || input.json?.value === null)
      return current && !entry.removes ? refuse('cannot be removed') : take(undefined);
    if (key) {
      const record = held.get(key) ?? found.get(key);
      return record ? take(record) : refuse(NOT_A_CHOICE);
    }
    if (key === undefined && current !== undefined) return take(current);
    if (member.nullable && !current && isUntouched(plan, input, undefined, binding.context.locale)) return [];
    if (withoutKey === 'refuse') return refuse(NOT_A_CHOICE);
    return take(withoutKey === 'new' ? plan.shape.create() : undefined);
  });
}
