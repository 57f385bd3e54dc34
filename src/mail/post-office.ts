import type { Logger } from '../container/logger.js';
import type { Delivery, MailMessage } from './message.js';

/** Delivers in the background, so that no request waits for a mail server, and finishes before shutdown. */
export class PostOffice {
  readonly #delivery: Delivery;
  readonly #log: Logger;
  readonly #pending = new Set<Promise<void>>();

  constructor(delivery: Delivery, log: Logger) {
    this.#delivery = delivery;
    this.#log = log;
  }

  /** `label` names the mail in the log, which gets neither its subject nor its text. */
  post(label: string, message: MailMessage, failureLevel: 'error' | 'warn' = 'error'): void {
    const delivering = this.#delivery
      .deliver(message)
      .then(
        () => this.#log.debug({ mail: label }, 'A mail was delivered'),
        (err: unknown) => this.#log[failureLevel]({ err, mail: label }, 'A mail could not be delivered'),
      )
      .finally(() => this.#pending.delete(delivering));
    this.#pending.add(delivering);
  }

  async idle(): Promise<void> {
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }

  async close(): Promise<void> {
    await this.idle();
    await this.#delivery.close?.();
  }
}
