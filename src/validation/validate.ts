import { InvalidArgumentError } from '../support/errors.js';
import { isThenable } from '../support/objects.js';
import type { Awaitable } from '../support/types.js';
import { classOf } from './class-of.js';
import { type ErrorEntry, type ErrorList, errorsOf } from './error-list.js';
import { messageFor, ownMessage } from './friendly-name.js';
import { planOf, type RuleStep, type Step } from './plan.js';
import { rejectionMessageOf, rejectionsOf } from './rejected-input.js';
import { isEmpty, type RuleOptions, type ValidationPhase } from './rule.js';

/** What the record layer adds to a validation. */
export interface ValidateOptions {
  /** `create` unless given. */
  readonly phase?: ValidationPhase;
  /** Gives the value to test in place of the property's own. */
  readonly read?: (target: object, property: string) => Awaitable<unknown>;
  /** Whether to leave out a property's rules. Its rejected input is reported all the same. */
  readonly skip?: (property: string, target: object) => boolean;
}

/** One validation of one object. Its methods give a promise only where there is something to wait for. */
class Validation {
  readonly #target: object;
  readonly #options: ValidateOptions;
  readonly #phase: ValidationPhase;
  readonly #errors: ErrorList;
  readonly #rejections: ReturnType<typeof rejectionsOf>;
  // Kept apart from the object's list, which an overlapping validation may clear.
  readonly #found: ErrorEntry[] = [];

  constructor(target: object, options: ValidateOptions) {
    this.#target = target;
    this.#options = options;
    this.#phase = options.phase ?? 'create';
    this.#rejections = rejectionsOf(target);
    this.#errors = errorsOf(target);
    this.#errors.clear();
  }

  run(steps: readonly Step[], first: number): Awaitable<boolean> {
    for (let at = first; at < steps.length; at++) {
      const pending = this.#take(steps[at]!);
      if (isThenable(pending)) return pending.then(() => this.run(steps, at + 1));
    }
    return this.#finish();
  }

  #take(step: Step): Awaitable<void> {
    if (!('rule' in step)) {
      return this.#applies(step.options) ? step.run(this.#target, this.#errors) : undefined;
    }
    if (this.#rejections.has(step.property)) return this.#reportRejection(step.property);
    if (!this.#isDue(step)) return undefined;
    const value = this.#read(step.property);
    return isThenable(value) ? value.then((ready) => this.#test(step, ready)) : this.#test(step, value);
  }

  /** Whether the object is valid. */
  #finish(): boolean {
    for (const { property, message } of this.#found) this.#errors.add(property, message);
    for (const property of this.#rejections.keys()) this.#reportRejection(property);
    return this.#errors.isEmpty;
  }

  readonly #read = (property: string): Awaitable<unknown> => {
    const { read } = this.#options;
    return read === undefined ? Reflect.get(this.#target, property) : read(this.#target, property);
  };

  #applies(options: RuleOptions): boolean {
    if (options.on !== undefined && options.on !== this.#phase) return false;
    return options.when === undefined || options.when(this.#target);
  }

  #isDue({ property, rule, options }: RuleStep): boolean {
    if (this.#options.skip?.(property, this.#target) || !this.#applies(options)) return false;
    return !rule.last || this.#errors.on(property).length === 0;
  }

  #test(step: RuleStep, value: unknown): Awaitable<void> {
    const { rule, property } = step;
    if (!rule.runsOnEmpty && isEmpty(value)) return undefined;
    const problem = rule.test(value, {
      target: this.#target,
      property,
      phase: this.#phase,
      read: this.#read,
    });
    if (isThenable(problem)) return problem.then((ready) => this.#report(step, ready));
    return this.#report(step, problem);
  }

  #report({ property, options }: RuleStep, problem: unknown): void {
    if (problem === undefined) return;
    if (typeof problem !== 'string') {
      throw new InvalidArgumentError(
        `A rule on ${classOf(this.#target).name}.${property} gave a result of type ${typeof problem}. ` +
          'Return a problem such as "is too short", or undefined when there is none.',
      );
    }
    const message = ownMessage(options.message) ?? messageFor(this.#target, property, problem);
    this.#found.push({ property, message });
    this.#errors.add(property, message);
  }

  /** Any other error would be about the value that the rejected text failed to replace. */
  #reportRejection(property: string): void {
    const message = rejectionMessageOf(this.#target, property);
    if (message === undefined) return;
    if (this.#errors.on(property).some((other) => other !== message)) this.#errors.clear(property);
    this.#errors.add(property, message);
  }
}

/** Runs the rules of `target`, one at a time, and refills `errorsOf(target)`. Gives a promise only if a rule does. */
export function validate(target: object, options: ValidateOptions = {}): Awaitable<boolean> {
  return new Validation(target, options).run(planOf(classOf(target)), 0);
}
