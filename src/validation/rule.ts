import type { Awaitable } from '../support/types.js';

/** Whether a record is about to be stored for the first time or again. */
export type ValidationPhase = 'create' | 'update';

/** What a rule may know besides the value. */
export interface RuleContext<Target = object> {
  readonly target: Target;
  readonly property: string;
  readonly phase: ValidationPhase;
  /** Another property's value as its own rules see it: for a relation, its key or its items. */
  read(property: string): Awaitable<unknown>;
}

/** The HTML attributes by which a browser checks a control. */
export interface BrowserAttributes {
  readonly required?: boolean;
  readonly type?: string;
  readonly pattern?: string;
  readonly min?: string | number;
  readonly max?: string | number;
  readonly minlength?: number;
  readonly maxlength?: number;
  /** For a script to read. */
  readonly [data: `data-${string}`]: string | undefined;
}

/** A condition on one property's value. */
export interface Rule<Value = unknown, Target = object> {
  /** The problem without the property's name, as in "is required"; undefined if there is none. */
  test(value: Value, context: RuleContext<Target>): Awaitable<string | undefined>;
  /** Whether null, undefined and `''` are tested too. Otherwise they pass. */
  readonly runsOnEmpty?: boolean;
  /** Whether to run after all other rules, and only if the property has no error: for a rule that queries. */
  readonly last?: boolean;
  /** Attributes that let a browser check the same. They must not refuse what `test` accepts. */
  readonly browser?: BrowserAttributes;
}

/** The options that every validator takes. */
export interface RuleOptions<Target = object> {
  /** A full sentence to show in place of the rule's own. */
  readonly message?: string;
  /** The one phase in which the rule applies; both unless given. */
  readonly on?: ValidationPhase;
  /** Rules run by ascending order, then as written; 0 unless given. */
  readonly order?: number;
  /** Whether the rule applies to this object. */
  when?(target: Target): boolean;
}

/** A decorator for a property. It is a plain function, so `decorator(Link.prototype, 'title')` works too. */
export type ValidatorDecorator<Target = object> = (prototype: Target, property: string) => void;

export const isEmpty = (value: unknown): value is null | undefined | '' =>
  value === undefined || value === null || value === '';
