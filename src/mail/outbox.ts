import type { MailMessage } from './message.js';

/**
 * In tests, the mail that would have gone out. It is here by the time that the request has been answered.
 *
 * @example expect(outbox.messages).toMatchObject([{ subject: 'Welcome' }]);
 */
export class Outbox {
  /** Oldest first. */
  readonly messages: MailMessage[] = [];

  clear(): void {
    this.messages.length = 0;
  }
}
