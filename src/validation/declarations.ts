import { InvalidArgumentError } from '../support/errors.js';
import { getOrCreate, lineageOf } from '../support/objects.js';
import type { AbstractClass, Awaitable } from '../support/types.js';
import type { ErrorList } from './error-list.js';
import type { Rule, RuleOptions } from './rule.js';

/** A rule as a class declares it. */
export interface DeclaredRule {
  readonly rule: Rule;
  readonly options: RuleOptions;
}

/** A check of a whole object, which adds what it finds to `errors`. */
export interface RecordCheck {
  run(target: object, errors: ErrorList): Awaitable<void>;
  readonly options: RuleOptions;
}

/** What a class declares for validation, with all that it inherits. */
export interface Declarations {
  readonly rules: ReadonlyMap<string, readonly DeclaredRule[]>;
  readonly checks: readonly RecordCheck[];
  readonly friendlyNames: ReadonlyMap<string, string>;
}

interface OwnDeclarations {
  /** `position` sorts the rules of one property into the order written. */
  readonly rules: Map<string, (DeclaredRule & { readonly position: number })[]>;
  /** A method's check is keyed by its name, so that an override does not run twice. */
  readonly checks: Map<string | symbol, RecordCheck>;
  readonly friendlyNames: Map<string, string>;
}

const declared = new WeakMap<object, OwnDeclarations>();
let merged = new WeakMap<AbstractClass, Declarations>();

const blank = (): OwnDeclarations => ({ rules: new Map(), checks: new Map(), friendlyNames: new Map() });

/** What one class itself declares, for a decorator to add to. */
export function declareOn(prototype: object): OwnDeclarations {
  // Subclasses may have merged this class already.
  merged = new WeakMap();
  return getOrCreate(declared, prototype, blank);
}

/** Throws unless a decorator was given what TypeScript gives for an instance's property or method. */
export function assertInstanceMember(prototype: unknown, member: unknown): asserts prototype is object {
  if (typeof member === 'object') {
    throw new InvalidArgumentError(
      'A validator was compiled as a standard decorator. Set "experimentalDecorators": true in tsconfig.json.',
    );
  }
  if (typeof prototype === 'object' && prototype !== null && typeof member === 'string') return;
  throw new InvalidArgumentError(
    'A validator was put on a class, a static member or a symbol. Put it on a named member of instances.',
  );
}

export function byOrder(a: { readonly options: RuleOptions }, b: { readonly options: RuleOptions }): number {
  return (a.options.order ?? 0) - (b.options.order ?? 0);
}

function merge(type: AbstractClass): Declarations {
  const { rules, checks, friendlyNames } = blank();
  for (const each of lineageOf(type)) {
    const own = declared.get(each.prototype as object);
    if (own === undefined) continue;
    for (const [property, added] of own.rules) {
      const asWritten = added.toSorted((a, b) => a.position - b.position);
      rules.set(property, [...(rules.get(property) ?? []), ...asWritten].toSorted(byOrder));
    }
    for (const [key, check] of own.checks) checks.set(key, check);
    for (const [property, name] of own.friendlyNames) friendlyNames.set(property, name);
  }
  return { rules, checks: [...checks.values()].toSorted(byOrder), friendlyNames };
}

export function declarationsOf(type: AbstractClass): Declarations {
  return merged.get(type) ?? getOrCreate(merged, type, () => merge(type));
}

/** Each property's rules, inherited ones included, in the order in which they run. */
export function rulesOf(type: AbstractClass): ReadonlyMap<string, readonly DeclaredRule[]> {
  return declarationsOf(type).rules;
}
