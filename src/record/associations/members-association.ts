import { mappingOf } from '../mapping/registry.js';
import { type QuerySpec, SOFT_DELETE, specFor } from '../query/spec.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import type { Association, Membership } from './association.js';
import { relatedState } from './related-state.js';

/** An addition or a removal that the database does not have yet. */
export interface Pending {
  readonly isMember: boolean;
  /** Whether it was made on this side, whose record is then the one to save it. */
  readonly own: boolean;
  /** Counts up, so that members keep the order they were added in through a rollback. */
  readonly turn: number;
}

let turns = 0;

/** Two objects for one row, as there can be outside a unit of work, are one member. */
const memberKey = (state: RecordState): unknown => (state.isNew ? state : state.identity);

/** A collection: the members that the database has, once loaded, with the pending changes laid over them. */
export abstract class MembersAssociation<R extends Membership> implements Association {
  included = false;
  loading: Promise<void> | undefined;
  protected readonly state: RecordState;
  protected readonly relation: R;
  #stored: Map<unknown, RecordState> | undefined;
  /** Made on first use: most collections are only read. */
  #changed: Map<RecordState, Pending> | undefined;
  /** Whether `set` named every member, in order. Those it dropped are only known once it is loaded. */
  #replaced = false;

  constructor(state: RecordState, relation: R) {
    this.state = state;
    this.relation = relation;
    if (state.isNew) this.#stored = new Map();
  }

  get isLoaded(): boolean {
    return this.#stored !== undefined || this.#replaced;
  }

  /** Whether it has to be loaded before its changes can be saved. */
  get needsStored(): boolean {
    return this.#replaced && this.#stored === undefined;
  }

  get hasOwnChanges(): boolean {
    return this.needsStored || this.changes().some(([, { own }]) => own);
  }

  members(): RecordState[] {
    if (!this.#changed?.size) {
      const present: RecordState[] = [];
      for (const member of this.#stored?.values() ?? [])
        if (member.status === 'stored' && !this.#isGone(member)) present.push(member);
      return present;
    }
    const members = new Map<unknown, RecordState>();
    for (const member of this.#stored?.values() ?? []) {
      if (member.status === 'stored' && !this.#isGone(member)) members.set(member.identity, member);
    }
    for (const [member, { isMember }] of this.#inOrder()) {
      if (this.#replaced) members.delete(memberKey(member));
      if (isMember && !this.#isGone(member)) members.set(memberKey(member), member);
      else members.delete(memberKey(member));
    }
    return [...members.values()];
  }

  /** The pending changes that would make a difference, as far as can be known without a query. */
  changes(): [RecordState, Pending][] {
    const latest = new Map<unknown, [RecordState, Pending]>();
    for (const entry of this.#inOrder()) latest.set(memberKey(entry[0]), entry);
    return [...latest.values()].filter(([member, { isMember, own }]) => {
      if (member.status !== 'stored') return isMember && member.isNew;
      if (own && this.isUnwritten(member, isMember)) return true;
      return this.#stored === undefined || this.#stored.has(member.identity) !== isMember;
    });
  }

  /** Every record that was added or removed, whether or not that makes a difference. */
  pendingMembers(): RecordState[] {
    return [...this.#pending].filter(([, { own }]) => own).map(([member]) => member);
  }

  add(records: readonly unknown[]): void {
    for (const member of this.#statesOf(records)) this.#change(member, true);
  }

  remove(records: readonly unknown[]): void {
    for (const member of this.#statesOf(records)) this.#change(member, false);
  }

  set(records: Iterable<unknown>): void {
    const wanted = this.#statesOf([...records]);
    const keys = new Set(wanted.map(memberKey));
    for (const member of this.members()) {
      if (!keys.has(memberKey(member))) this.#change(member, false);
    }
    for (const member of wanted) this.#change(member, true);
    this.#replaced = true;
  }

  /** Shows a change that was made on the other side. */
  mirror(member: RecordState, isMember: boolean): void {
    // Whether a record meets a scope is only known to the database.
    if (isMember && this.#scoped.conditions.length > 0) return;
    if (this.#pending.get(member)?.isMember !== isMember) this.#note(member, isMember, false);
  }

  /** Takes the members that a query found. */
  resolve(members: readonly RecordState[]): void {
    const named = this.needsStored ? new Set(this.members().map(memberKey)) : undefined;
    this.#stored = new Map();
    for (const member of members) this.#stored.set(member.identity, member);
    if (!named) return;
    for (const member of members) if (!named.has(member.identity)) this.#change(member, false);
  }

  /** Forgets what a query found, and keeps the pending changes. */
  unload(): void {
    this.#stored = undefined;
  }

  /** Takes note that the change of one member has been written. Gives the function that takes that back. */
  settle(member: RecordState): (() => void) | undefined {
    const pending = this.#pending.get(member);
    if (!pending) return undefined;
    const { identity } = member;
    const before = this.#stored?.get(identity);
    this.#store(identity, pending.isMember ? member : undefined);
    if (!this.#replaced) this.#pending.delete(member);
    return () => {
      this.#store(identity, before);
      if (!this.#pending.has(member)) this.#pending.set(member, pending);
    };
  }

  /** Takes note that every change of its own has been written. Gives the function that takes that back. */
  settleOwn(): () => void {
    const before = { stored: this.#stored, pending: this.#pending, replaced: this.#replaced };
    const unwritten = new Map(this.changes().filter(([, { own }]) => !own));
    if (before.stored) {
      const written = this.members().filter((member) => member.status === 'stored' && !unwritten.has(member));
      const leaving = [...unwritten].filter(([, { isMember }]) => !isMember).map(([member]) => member);
      this.#stored = new Map([...written, ...leaving].map((member) => [member.identity, member]));
    }
    this.#changed = unwritten;
    this.#replaced = false;
    return () => {
      this.#stored = before.stored;
      this.#changed = new Map([...before.pending, ...this.#pending]);
      this.#replaced ||= before.replaced;
    };
  }

  revert(): void {
    for (const [member, { own }] of this.changes()) if (own) this.revertMember(member);
    this.#stored = undefined;
    this.#changed = undefined;
    this.#replaced = false;
  }

  /** Makes the other side agree. Gives false if there is nothing to change. */
  protected abstract tellMember(member: RecordState, isMember: boolean): boolean;

  /** Takes a change back on the other side. */
  protected abstract revertMember(member: RecordState): void;

  /** Whether the member's own row shows that a change is still to be written, whatever was loaded here. */
  protected isUnwritten(_member: RecordState, _isMember: boolean): boolean {
    return false;
  }

  /** Drops the pending change of one member. */
  forget(member: RecordState): void {
    this.#pending.delete(member);
  }

  get #pending(): Map<RecordState, Pending> {
    return (this.#changed ??= new Map());
  }

  get #scoped(): QuerySpec {
    const { target, scope } = this.relation;
    const whole = specFor(mappingOf(target));
    return scope ? scope(whole) : whole;
  }

  #isGone({ status, mapping, row }: RecordState): boolean {
    if (status === 'deleted') return true;
    const mark = mapping.roles.deletedAt;
    return mark !== undefined && !isNothing(row[mark.index]) && !this.#scoped.unscoped.includes(SOFT_DELETE);
  }

  #change(member: RecordState, isMember: boolean): void {
    if (this.tellMember(member, isMember)) this.#note(member, isMember, true);
  }

  #note(member: RecordState, isMember: boolean, own: boolean): void {
    this.#pending.set(member, { isMember, own, turn: turns++ });
  }

  #inOrder(): [RecordState, Pending][] {
    return [...this.#pending].sort(([, a], [, b]) => a.turn - b.turn);
  }

  #store(identity: unknown, member: RecordState | undefined): void {
    if (member) this.#stored?.set(identity, member);
    else this.#stored?.delete(identity);
  }

  #statesOf(records: readonly unknown[]): RecordState[] {
    return records.map((record) => relatedState(this.state, this.relation, [this.relation.target], record));
  }
}
