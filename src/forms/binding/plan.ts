import type { RequestContext } from '../../http/request-context.js';
import { inverseOf } from '../../record/mapping/navigation.js';
import type { Query } from '../../record/query/query.js';
import { getOrCreate } from '../../support/objects.js';
import { suggest } from '../../support/suggest.js';
import { MARKERS } from '../markers.js';
import { isNested, type Member, type NestedMember, type RecordMember, type Shape } from '../shape/members.js';
import { foldName } from './input.js';

/** Limits the records that a request can name. */
// oxlint-disable-next-line typescript/no-explicit-any -- a parameter's decorator cannot know the record's type
export type BindScope<T extends object = any> = (query: Query<T>, context: RequestContext) => Query<T>;

/** What a request may set. */
export interface Permissions {
  /** Properties, and paths such as `lines.quantity`. `'*'` is every plain column or field. */
  readonly allow: readonly string[];
  /** Taken out of what `allow` gives. */
  readonly exclude?: readonly string[];
  /** Limits the records that can be chosen by id, as in `{ customer: mine, 'lines.product': onSale }`. */
  readonly scopes?: Readonly<Record<string, BindScope>>;
  /** The integer column that takes each row's place, as in `{ lines: 'position' }`. */
  readonly positions?: Readonly<Record<string, string>>;
}

/** What may be done to one member. */
export interface Entry<M extends Member = Member> {
  readonly member: M;
  /** Whether another member has the same name in another letter case. */
  readonly hasTwin: boolean;
  /** Whether records may be chosen by id. */
  chooses: boolean;
  /** Whether stored rows may be removed. */
  removes: boolean;
  /** What may be set in the objects that it holds. */
  inner: Plan | undefined;
  scope: BindScope | undefined;
  position: string | undefined;
}

/** What may be set in one kind of object. */
export interface Plan {
  readonly shape: Shape;
  readonly entries: Map<string, Entry>;
}

type Fail = (problem: string) => never;

/** Works out what may be bound, and fails for whatever could not be saved. */
export function compilePlan(shape: Shape, permissions: Permissions, fail: Fail): Plan {
  const { allow, exclude = [], scopes = {}, positions = {} } = permissions;
  if (!Array.isArray(allow)) fail(`it needs the list of what may be set, as in { allow: ['title'] }.`);
  const plan: Plan = { shape, entries: new Map() };
  const failing =
    (option: string, path: string): Fail =>
    (problem) =>
      fail(`"${path}" in ${option}: ${problem}`);

  for (const path of allow as readonly string[]) permit(plan, path.split('.'), failing('allow', path));
  for (const path of exclude) forbid(plan, path.split('.'), failing('exclude', path));
  for (const [path, scope] of Object.entries(scopes)) {
    const entry = entryAt(plan, path);
    if (!entry?.chooses)
      return failing('scopes', path)('allow has no relation of this name to choose by id.');
    entry.scope = scope;
  }
  for (const [path, column] of Object.entries(positions)) {
    const entry = entryAt(plan, path);
    const failHere = failing('positions', path);
    if (!entry?.inner || !(entry.member as NestedMember).many) return failHere('allow has no such rows.');
    const member = memberOf(entry.inner.shape, column, failHere);
    if (member.kind !== 'value' || member.typeName !== 'integer' || member.sealed || member.insertOnly)
      failHere(`${column} must be an integer that can be changed.`);
    entry.position = column;
  }
  return plan;
}

function entryAt(plan: Plan, path: string): Entry | undefined {
  const [first = '', ...rest] = path.split('.');
  return rest.reduce((entry, name) => entry?.inner?.entries.get(name), plan.entries.get(first));
}

function memberOf({ type, members, mapping }: Shape, name: string, fail: Fail): Member {
  const member = members.get(name);
  if (member) return member;
  if (mapping?.fields.has(name))
    fail(`${type.name}.${name} is read through another relation. Allow that one.`);
  return fail(`${type.name} has no mapped property or @Field "${name}".${suggest(name, members.keys())}`);
}

function entryFor({ shape, entries }: Plan, member: Member): Entry {
  const twins = [...shape.members.keys()].filter((name) => foldName(name) === foldName(member.name));
  return getOrCreate(entries, member.name, () => ({
    member,
    hasTwin: twins.length > 1,
    chooses: false,
    removes: false,
    inner: undefined,
    scope: undefined,
    position: undefined,
  }));
}

function permit(plan: Plan, [name = '', ...rest]: string[], fail: Fail, above: Shape[] = []): void {
  const { shape } = plan;
  if (name === '*' && rest.length === 0) {
    for (const member of shape.members.values()) {
      const repeats = isNested(member) && [shape, ...above].includes(member.shape());
      if (member.plain && !repeats) permit(plan, [member.name], fail, above);
    }
    return;
  }
  const member = memberOf(shape, name, fail);
  const label = `${shape.type.name}.${name}`;
  if (member.sealed) fail(`${label} ${member.sealed}. Remove it from the list.`);
  const entry = entryFor(plan, member);
  if (!isNested(member))
    return rest.length > 0 ? fail(`${label} is a value, with nothing under it.`) : undefined;

  if (member.kind === 'record') {
    const problem = relationProblem(member, rest);
    if (problem !== undefined) fail(`${label} ${problem}`);
    entry.chooses ||= rest.length === 0;
    if (rest.length === 0) return;
  }
  if (entry.inner === undefined) entry.removes = dropsMembers(member);
  entry.inner ??= { shape: member.shape(), entries: new Map() };
  if (rest[0] === MARKERS.delete) entry.removes = true;
  else permit(entry.inner, rest.length > 0 ? rest : ['*'], fail, [shape, ...above]);
}

/** Whether taking a stored object out of the member is all that removing it takes. */
export function dropsMembers(member: NestedMember): boolean {
  const relation = member.kind === 'record' ? member.relation : undefined;
  if (relation?.kind === 'children') return relation.deleteOrphans;
  return relation?.kind !== 'reference';
}

function relationProblem({ relation, targets }: RecordMember, [next]: string[]): string | undefined {
  if (next === undefined || next === MARKERS.delete) {
    if (relation?.kind !== 'children' || relation.deleteOrphans || inverseOf(relation).options.nullable)
      return undefined;
    return (
      `cannot lose a child, which must have its ${relation.inverse}. ` +
      `Declare it with { cascade: 'allDeleteOrphan' }, or allow only paths under it.`
    );
  }
  if (!relation || !targets.has('')) return 'can only be chosen by id. Allow it with nothing under it.';
  if (relation.kind === 'children' && next === relation.inverse)
    return `sets each child's ${next} itself. Remove it from the list.`;
  if (relation.cascadeSave) return undefined;
  const cascade = relation.kind === 'children' ? 'allDeleteOrphan' : 'save';
  return `would not save what is edited. Declare it with { cascade: '${cascade}' }.`;
}

function forbid(plan: Plan, [name = '', ...rest]: string[], fail: Fail): void {
  const member = memberOf(plan.shape, name, fail);
  if (rest.length === 0) return void plan.entries.delete(name);
  if (!isNested(member)) fail(`${plan.shape.type.name}.${name} is a value, with nothing under it.`);
  const entry = plan.entries.get(name);
  if (rest[0] !== MARKERS.delete)
    forbid(entry?.inner ?? { shape: member.shape(), entries: new Map() }, rest, fail);
  else if (entry) entry.removes = false;
}
