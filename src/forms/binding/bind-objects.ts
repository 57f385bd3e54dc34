import { openUnit, withAmbient } from '../../record/unit/ambient.js';
import { rejectedInputOf } from '../../validation/rejected-input.js';
import { MARKERS } from '../markers.js';
import { isLoaded, isStoredRecord, load } from '../shape/held.js';
import type { Member, NestedMember, ObjectMember, RecordMember } from '../shape/members.js';
import { keysIn, postedKey } from './auto-load.js';
import { bindChoices } from './bind-choices.js';
import { bindFiles } from './bind-files.js';
import { bindList } from './bind-list.js';
import { bindMap } from './bind-map.js';
import { prepareObjects, prepareRecords } from './bind-nested.js';
import { prepareRows } from './bind-rows.js';
import { bindValue, DATE_PARTS, TEMPORAL } from './bind-value.js';
import type { Binding, Job } from './binding.js';
import { checkVersion } from './check-version.js';
import { foldName, Input } from './input.js';
import type { Entry, Plan } from './plan.js';
import { inputFor } from './untouched.js';

/** Sets what the plan allows of what was sent. It loads records, and never writes one. */
export function bind(binding: Binding, plan: Plan, job: Job): Promise<void> {
  // A unit that saves by itself would otherwise write half an object before one of the queries here.
  const run = (): Promise<void> => bindAll(binding, plan, [job], isStoredRecord);
  return openUnit()?.settings.autoFlush ? withAmbient({ flushPaused: true }, run) : run();
}

/** Binds all the objects of one level together, which is why more rows make no more queries. */
async function bindAll(
  binding: Binding,
  plan: Plan,
  jobs: readonly Job[],
  isStored: (holder: object) => boolean,
): Promise<void> {
  for (const job of jobs) checkVersion(binding, plan.shape, job);
  for (const entry of plan.entries.values()) {
    const { member } = entry;
    const sent: Job[] = [];
    for (const { holder, input } of jobs) {
      const own = inputFor(entry, input) ?? suffixedParts(plan, member, input);
      if (own && !(member.insertOnly && isStored(holder))) sent.push({ holder, input: own });
    }
    // Most fields are plain values, and have nothing to wait for.
    if (
      member.kind === 'value' &&
      sent.every((job) => job.input.files.length === 0 && isLoaded(job.holder, member))
    )
      for (const job of sent) bindValue(binding, member, job, isStored(job.holder));
    else if (sent.length > 0) await bindMember(binding, entry, sent, isStored);
    if (member.stored) continue;
    for (const { holder } of jobs) if (!isStored(holder)) fillIn(binding, holder, member);
  }
  logRefused(binding, plan, jobs[0]);
}

async function bindMember(
  binding: Binding,
  entry: Entry,
  jobs: readonly Job[],
  isStored: (holder: object) => boolean,
): Promise<void> {
  const { member } = entry;
  if (member.kind === 'object' || member.kind === 'record')
    return bindNested(binding, entry as Entry<NestedMember>, jobs, isStored);
  await load(
    jobs.map(({ holder }) => holder),
    member,
  );
  for (const job of jobs) {
    const [upload] = job.input.files;
    if (member.kind === 'file') bindFiles(binding, member, job);
    else if (member.kind === 'list') bindList(binding, member, job);
    else if (member.kind === 'map') bindMap(binding, member, job);
    else if (upload === undefined) bindValue(binding, member, job, isStored(job.holder));
    else if (member.typeName === 'binary') Reflect.set(job.holder, member.name, await upload.bytes());
    else binding.reject(job.holder, member, '', 'must not be a file');
  }
}

async function bindNested(
  binding: Binding,
  entry: Entry<NestedMember>,
  jobs: readonly Job[],
  isStored: (holder: object) => boolean,
): Promise<void> {
  const { member, inner } = entry;
  const choosing = new Set(jobs.filter(({ input }) => isChoice(entry, input)));
  if (choosing.size > 0) await bindChoices(binding, entry as Entry<RecordMember>, [...choosing]);
  const editing = jobs.filter((job) => !choosing.has(job));
  if (inner === undefined || editing.length === 0) return;
  if (member.many) return bindAll(binding, inner, await prepareRows(binding, entry, editing), isStoredRecord);
  if (member.kind === 'record')
    return bindAll(
      binding,
      inner,
      await prepareRecords(binding, entry as Entry<RecordMember>, editing),
      isStoredRecord,
    );

  // An embedded value is stored if its record is, unless it was null until now.
  const stored = new Set<object>();
  const innerJobs = editing.flatMap((job) => {
    const wasStored = isStored(job.holder) && Boolean(Reflect.get(job.holder, member.name));
    const made = prepareObjects(binding, entry as Entry<ObjectMember>, [job]);
    for (const { holder } of wasStored ? made : []) stored.add(holder);
    return made;
  });
  await bindAll(binding, inner, innerJobs, (holder) => stored.has(holder));
}

/** Whether what was sent chooses records by id, as opposed to editing them. */
function isChoice({ member, inner, chooses }: Entry<NestedMember>, input: Input): boolean {
  if (!chooses || inner === undefined) return chooses;
  if (member.many) return input.entries.every(([, row]) => row.children.size === 0);
  if (input.entries.length === 0) return input.values.length > 0 || input.children.has(MARKERS.present);
  // The fields were shown for the record that was chosen before, and must not be put on another.
  return (
    input.values.length > 0 && (keysIn(input)[0] ?? '') !== (postedKey(input, inner.shape.mapping!) ?? '')
  );
}

/** A date that was posted as `dueYear`, `dueMonth` and `dueDay`. */
function suffixedParts({ shape }: Plan, member: Member, input: Input): Input | undefined {
  if (member.kind !== 'value' || !TEMPORAL.has(member.typeName)) return undefined;
  const parts = new Input();
  for (const part of DATE_PARTS) {
    const sent = input.child(member.name + part);
    const isOwnField = (name: string): boolean => foldName(name) === foldName(member.name + part);
    if (sent && ![...shape.members.keys()].some(isOwnField)) parts.children.set(part, sent);
  }
  return parts.children.size > 0 ? parts : undefined;
}

/** A `@Field` that still has no value is treated as its type's empty control would be. */
function fillIn(binding: Binding, holder: object, member: Member): void {
  const { name } = member;
  if (Reflect.get(holder, name) !== undefined || rejectedInputOf(holder, name) !== undefined) return;
  if (member.kind === 'list' || ('many' in member && member.many)) Reflect.set(holder, name, []);
  else if (member.nullable) Reflect.set(holder, name, null);
  else if (member.kind === 'value' && member.typeName === 'boolean') Reflect.set(holder, name, false);
  else binding.rejectEmpty(holder, member);
}

/** A field that is on the form but not in `allow` is the usual reason why an edit seems to be lost. */
function logRefused({ context }: Binding, { shape, entries }: Plan, job: Job | undefined): void {
  const refused: string[] = [];
  for (const { name, sealed } of shape.members.values()) {
    if (!sealed && !entries.has(name) && job?.input.child(name)) refused.push(`${shape.type.name}.${name}`);
  }
  if (refused.length > 0)
    context.log.info({ fields: refused }, 'Fields that are not in "allow" were ignored');
}
