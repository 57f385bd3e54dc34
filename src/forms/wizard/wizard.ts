/**
 * Where a visitor is in a form of several steps, and what they have entered so far.
 *
 * @example
 * ```ts
 * const nextPage = (wizard: Wizard<User>) => (wizard.isComplete ? 'done' : wizard.step);
 * ```
 */
export class Wizard<T extends object = object> {
  /** The object, with the answers of every step so far. A record is new, and not saved. */
  readonly value: T;
  /** The names of all the steps, in order. */
  readonly steps: readonly string[];
  /** The name of the step to show. */
  readonly step: string;
  /** Whether the last step was sent, and every step is valid. */
  readonly isComplete: boolean;
  /** For the page: 422 where a step comes back with errors, else 200. */
  readonly status: number;
  /** @internal The sealed answers, which the form carries. */
  readonly token: string;

  /** @internal */
  constructor(parts: Pick<Wizard<T>, 'value' | 'steps' | 'step' | 'isComplete' | 'status' | 'token'>) {
    this.value = parts.value;
    this.steps = parts.steps;
    this.step = parts.step;
    this.isComplete = parts.isComplete;
    this.status = parts.status;
    this.token = parts.token;
  }

  /** The place of `step`, from 1. */
  get number(): number {
    return this.steps.indexOf(this.step) + 1;
  }

  get isLast(): boolean {
    return this.number === this.steps.length;
  }
}
