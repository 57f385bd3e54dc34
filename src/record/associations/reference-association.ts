import { isPlainObject } from '../../support/objects.js';
import { RecordNotFoundError, RelationError } from '../errors.js';
import type { Mapping, Reference } from '../mapping/mapping.js';
import { tagOf } from '../mapping/navigation.js';
import { mappingOf } from '../mapping/registry.js';
import { readColumn } from '../state/columns.js';
import {
  describeKey,
  describeRecord,
  identityOf,
  type Key,
  keyInRow,
  parseKey,
  publicKey,
  storedKey,
} from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import { openUnit } from '../unit/ambient.js';
import type { Association } from './association.js';
import type { ChildrenAssociation } from './children-association.js';
import { databaseBeside, relatedState } from './related-state.js';

/** The row that a reference points to. */
export interface Address {
  readonly mapping: Mapping;
  readonly key: Key;
  readonly identity: unknown;
}

/** Belongs-to. It has changed when its values differ from the row's, so a save or a rollback need not tell it. */
export class ReferenceAssociation implements Association {
  readonly hasOwnChanges = false;
  included = false;
  loading: Promise<void> | undefined;
  readonly #state: RecordState;
  readonly #relation: Reference;
  #target: RecordState | undefined;
  /** Column values that were set by key, or to null. */
  #assigned: Key | undefined;
  #dangling = false;
  /** Whether the target came from a query, as opposed to `set`. */
  #fetched = false;
  #copiedFrom: string | undefined;
  /** Where a row points. Loading asks several times, and a row is replaced but never changed. */
  #ofRow: { readonly row: readonly unknown[]; readonly address: Address | undefined } | undefined;

  constructor(state: RecordState, relation: Reference) {
    this.#state = state;
    this.#relation = relation;
  }

  get isLoaded(): boolean {
    return this.#target !== undefined || this.#dangling || this.isEmpty;
  }

  get isEmpty(): boolean {
    if (this.#target) return false;
    const { row } = this.#state;
    return (
      this.#assigned?.some(isNothing) ?? this.#relation.columns.some(({ index }) => isNothing(row[index]))
    );
  }

  /** Whether it points to a record that has to be inserted first. */
  get awaitsTarget(): boolean {
    return this.#target?.isNew ?? false;
  }

  /** The target's key: null if there is no target, undefined while it has none yet. */
  get id(): unknown {
    return this.#target?.isNew && this.values().some(isNothing) ? undefined : this.#idOf(this.values());
  }

  /** The chosen database that its key belongs to, if it was taken from another record's reference. */
  get copiedFrom(): string | undefined {
    return this.#copiedFrom;
  }

  get storedId(): unknown {
    return this.#idOf(this.#storedValues());
  }

  /** Where it points, unless that is nowhere or to a class that it does not know. */
  get address(): Address | undefined {
    if (this.#target || this.#assigned) return this.#addressOf(this.values());
    const { row } = this.#state;
    if (this.#ofRow?.row !== row) this.#ofRow = { row, address: this.#addressOf(this.#storedValues()) };
    return this.#ofRow.address;
  }

  /** What its columns are to hold. */
  values(): Key {
    const target = this.#target;
    if (!target) return this.#assigned ?? this.#storedValues();
    const key = target.isNew
      ? target.mapping.key.map((column) => readColumn(target, column))
      : storedKey(target);
    return this.#relation.polymorphic ? [...key, tagOf(this.#relation, target.mapping.type)] : key;
  }

  members(): RecordState[] {
    return this.#target ? [this.#target] : [];
  }

  /** Throws if it was loaded and its key points nowhere, unless that is declared to read as null. */
  checkFound(): void {
    if (!this.#dangling || this.#relation.options.notFound === 'null') return;
    const model = this.address?.mapping.name ?? String(this.values().at(-1));
    throw new RecordNotFoundError(
      model,
      this.id,
      `${describeRecord(this.#state)} has ${model} ${describeKey(this.id)} as its ${this.#relation.name}, ` +
        "which was not found. Mend the key, or declare the relation with { notFound: 'null' }.",
    );
  }

  pointsTo(other: RecordState): boolean {
    if (this.#target === other) return true;
    const address = other.isNew || this.awaitsTarget ? undefined : this.address;
    return address?.mapping.rootType === other.mapping.rootType && address.identity === other.identity;
  }

  /** Takes a record, a key or null, and tells the old and the new target's side of the relation. */
  set(value: unknown): void {
    const isKey =
      typeof value !== 'object' || isPlainObject(value) || Array.isArray(value) || value instanceof Date;
    const targets = [...this.#relation.targets.values()];
    const byKey = value === null || (isKey && !this.#relation.polymorphic);
    const target = byKey ? undefined : relatedState(this.#state, this.#relation, targets, value);
    const assigned = byKey ? this.#valuesFor(value) : undefined;

    const before = this.#knownTarget();
    const beforeIdentity = this.awaitsTarget ? undefined : this.address?.identity;
    const isSameKey = assigned !== undefined && this.#addressOf(assigned)?.identity === beforeIdentity;
    if (isSameKey && beforeIdentity !== undefined) return;
    this.reset();
    this.#target = target;
    this.#assigned = assigned;
    const after = this.#knownTarget();
    if (before === after) return;
    if (before && !this.pointsTo(before))
      for (const side of this.#otherSides(before)) side.mirror(this.#state, false);
    if (after) for (const side of this.#otherSides(after)) side.mirror(this.#state, true);
  }

  /** Makes it point where another reference does, without loading that one's target. */
  copy(other: ReferenceAssociation): void {
    if (other.#target || other.isEmpty) return this.set(other.#target?.record ?? null);
    const address = other.address;
    const tag = address && tagOf(this.#relation, address.mapping.type);
    if (!address || tag === undefined) {
      throw new RelationError(
        `${this.#name} cannot point to what that relation holds. Await it and pass the record.`,
      );
    }
    this.set(this.#relation.polymorphic ? null : publicKey(address.mapping, address.key));
    if (this.#relation.polymorphic) this.#assigned = [...address.key, tag];
    const isChosen = address.mapping.database === undefined;
    this.#copiedFrom = isChosen
      ? (other.#copiedFrom ?? databaseBeside(other.#state, address.mapping))
      : undefined;
  }

  /** Takes what a query found at its address. */
  resolve(target: RecordState | undefined): void {
    this.#target = target;
    this.#dangling = target === undefined;
    this.#fetched = true;
    this.#ofRow = undefined;
  }

  /** Forgets what a query found, and keeps a pending change. */
  unload(): void {
    if (!this.#fetched) return;
    this.#target = undefined;
    this.#dangling = false;
  }

  /** The target's collections that hold this record, for those that are in use or may yet be. */
  otherSides(): ChildrenAssociation[] {
    const target = this.#knownTarget();
    return target ? this.#otherSides(target) : [];
  }

  revert(): void {
    const before = this.#knownTarget();
    this.reset();
    if (!before || this.pointsTo(before)) return;
    for (const side of this.#otherSides(before)) side.mirror(this.#state, false);
    for (const side of this.otherSides()) side.mirror(this.#state, true);
  }

  /** Goes back to what the row says. */
  reset(): void {
    this.#target = undefined;
    this.#assigned = undefined;
    this.#dangling = false;
    this.#fetched = false;
    this.#copiedFrom = undefined;
  }

  get #name(): string {
    return `${this.#state.mapping.name}.${this.#relation.name}`;
  }

  #storedValues(): Key {
    return keyInRow(this.#relation.columns, this.#state.row, this.#relation.columns[0]!.index);
  }

  #valuesFor(key: unknown): Key {
    if (key === null) return this.#relation.columns.map(() => null);
    const mapping = mappingOf(this.#relation.targets.get('')!);
    const values = key === undefined ? undefined : parseKey(mapping, key);
    if (values) return values;
    throw new RelationError(
      `${this.#name} cannot be set to ${describeKey(key)}. Pass a ${mapping.name}, its key, or null.`,
    );
  }

  #addressOf(values: Key): Address | undefined {
    const { polymorphic, targets } = this.#relation;
    const type = values.some(isNothing) ? undefined : targets.get(polymorphic ? String(values.at(-1)) : '');
    if (!type) return undefined;
    const mapping = mappingOf(type);
    const key = polymorphic ? values.slice(0, -1) : values;
    return { mapping, key, identity: identityOf(mapping.key, key) };
  }

  #idOf(values: Key): unknown {
    if (values.some(isNothing)) return null;
    return this.#relation.polymorphic ? values[0] : publicKey(this.#addressOf(values)!.mapping, values);
  }

  /** The target if it is in memory, whether or not this reference has been loaded. */
  #knownTarget(): RecordState | undefined {
    const address = this.#target ? undefined : this.address;
    if (!address) return this.#target;
    const database = databaseBeside(this.#state, address.mapping);
    return openUnit()?.identities.of(database, address.mapping).get(address.identity);
  }

  #otherSides(target: RecordState): ChildrenAssociation[] {
    return target.mapping.relations
      .filter((relation) => relation.kind === 'children')
      .filter(
        ({ inverse, target: type }) => inverse === this.#relation.name && this.#state.record instanceof type,
      )
      .map((relation) => target.association(relation));
  }
}
