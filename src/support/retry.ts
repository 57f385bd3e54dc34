import { InvalidArgumentError } from './errors.js';
import type { AbstractClass, Awaitable } from './types.js';

/** How long a {@link Retry} waits between attempts. */
export interface BackOffOptions {
  /** The first wait; 50 unless given. */
  readonly initialMs?: number;
  /** What each wait is multiplied by to give the next; 2 unless given. */
  readonly factor?: number;
  /** The longest wait; 30,000 unless given. */
  readonly maxMs?: number;
  /** Whether each wait is cut by a random amount, up to half, so that rivals drift apart. True unless given. */
  readonly jitter?: boolean;
}

interface Policy {
  readonly attempts: number;
  readonly errorTypes: readonly AbstractClass[];
  readonly predicates: readonly ((error: unknown, attempt: number) => Awaitable<boolean>)[];
  readonly backOff?: Required<BackOffOptions>;
}

// A timer set for longer than this fires at once.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function assertArgument(holds: boolean, message: string): void {
  if (!holds) throw new InvalidArgumentError(message);
}

/**
 * A policy for running a function again after it fails. Each method gives a new policy. See {@link retry}.
 *
 * @example
 * ```ts
 * const patient = retry().times(5).backOff();
 * await patient.run(transfer);
 * ```
 */
export class Retry {
  readonly #policy: Policy;

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  /** The most attempts in all, the first included; 3 unless given. */
  times(attempts: number): Retry {
    assertArgument(
      attempts >= 1 && Math.floor(attempts) === attempts,
      `retry().times() was given ${attempts}. Give the number of attempts in all: a whole number from 1.`,
    );
    return new Retry({ ...this.#policy, attempts });
  }

  /** Retries only errors of these classes, or of those named in another call. */
  on(...errorTypes: [AbstractClass, ...AbstractClass[]]): Retry {
    assertArgument(
      errorTypes.length > 0 && errorTypes.every((type) => typeof type === 'function'),
      'retry().on() takes one or more error classes. To test an error in another way, use when().',
    );
    return new Retry({ ...this.#policy, errorTypes: [...this.#policy.errorTypes, ...errorTypes] });
  }

  /** Retries only if `predicate` agrees too. `attempt` is the one that failed, counted from 1. */
  when(predicate: (error: unknown, attempt: number) => Awaitable<boolean>): Retry {
    return new Retry({ ...this.#policy, predicates: [...this.#policy.predicates, predicate] });
  }

  /** Waits between attempts, longer each time. Without it the next attempt starts at once. */
  backOff({ initialMs = 50, factor = 2, maxMs = 30_000, jitter = true }: BackOffOptions = {}): Retry {
    assertArgument(
      initialMs > 0 && factor >= 1 && maxMs > 0 && maxMs <= LONGEST_TIMER_MS,
      `retry().backOff() was given initialMs ${initialMs}, factor ${factor} and maxMs ${maxMs}. ` +
        `Give waits above 0, a maxMs of at most ${LONGEST_TIMER_MS}, and a factor of at least 1.`,
    );
    return new Retry({ ...this.#policy, backOff: { initialMs, factor, maxMs, jitter } });
  }

  /** Gives the first result of `action`, or rethrows its last error. Attempts are counted from 1. */
  async run<T>(action: (attempt: number) => Awaitable<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await action(attempt);
      } catch (error) {
        if (!(await this.#allows(error, attempt))) throw error;
      }
      await this.#waitAfter(attempt);
    }
  }

  async #allows(error: unknown, attempt: number): Promise<boolean> {
    const { attempts, errorTypes, predicates } = this.#policy;
    if (attempt >= attempts) return false;
    if (errorTypes.length > 0 && !errorTypes.some((type) => error instanceof type)) return false;
    for (const predicate of predicates) {
      if (!(await predicate(error, attempt))) return false;
    }
    return true;
  }

  async #waitAfter(attempt: number): Promise<void> {
    if (this.#policy.backOff === undefined) return;
    const { initialMs, factor, maxMs, jitter } = this.#policy.backOff;
    const fullMs = Math.min(initialMs * factor ** (attempt - 1), maxMs);
    const waitMs = jitter ? fullMs * (1 - Math.random() / 2) : fullMs;
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}

/**
 * Starts a retry policy: three attempts, on any error, with no wait.
 *
 * @example
 * await retry().times(5).on(SerializationError, DeadlockError).backOff().run(() => transfer());
 */
export function retry(): Retry {
  return new Retry({ attempts: 3, errorTypes: [], predicates: [] });
}
